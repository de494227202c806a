import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseManifest } from '../../src/manifest/parse';
import { bumpBuildFile } from '../../src/version-files/build-files';
import { cmakeLists } from '../../src/version-files/cmake-lists';
import { onlyMovesVersions } from '../../src/version-files/only-moves-version';
import { findStaleInBuildFile } from '../../src/version-files/stale';
import { folderWith, manifest } from '../support/files';
import { must, testWith } from '../support/programs';

const SONAR = { ...parseManifest(manifest({ version: '1.2.3' })), buildType: 'ament_cmake' };
const bump = (text) => bumpBuildFile(cmakeLists, text, SONAR, { from: '1.2.3', to: '2.10.0' });

/** @0, @1 and @2 stand for the three numbers of the version. */
const JOINED = [
  'set(A @0)\nset(B @1)\nset(C @2)\nset(JOBS 2)\nproject(sonar VERSION ${A}.${B}.${C} LANGUAGES NONE)',
  'SET (C "@2" CACHE STRING "3")\r\nset(B @1) # 2\r\nset(A @0)\r\nproject(sonar VERSION # all\r\n "${A}.${B}.${C}" LANGUAGES NONE)',
  'set(A @0)\nset(B @1)\nset(C @2)\nset(V "${A}.${B}.${C}")\nproject(sonar VERSION ${V} LANGUAGES NONE)',
  'set(SERIES @0.@1)\nproject(sonar VERSION ${SERIES}.@2 LANGUAGES NONE)',
  'set(N sonar)\nset(${N}_A @0)\nset(sonar_B @1)\nproject(${N} VERSION ${sonar_A}.${${N}_B}.@2 LANGUAGES NONE)',
  'set(A @0)\nset(B @1.@2)\nset(V ${A}.${B})\nproject(sonar VERSION ${V} LANGUAGES NONE)\nproject(sonar VERSION ${A}.${B} LANGUAGES NONE)',
];
const at = (version, text) => text.replace(/@(\d)/g, (_, index) => version.split('.')[index]);

test.each(JOINED)('a version that is joined from variables moves, and is seen when stale, case %#', (text) => {
  const [before, after] = [at('1.2.3', text), at('2.10.0', text)];
  expect(bump(before)).toBe(after);
  expect(onlyMovesVersions('CMakeLists.txt', before, after, ['2.10.0'])).toBe(true);
  expect(findStaleInBuildFile(cmakeLists, before, SONAR)).toEqual([]);
  expect(findStaleInBuildFile(cmakeLists, after, SONAR)).toMatchObject([{ value: '2.10.0' }]);
});

testWith('cmake', 'make')('CMake reads the new version from each of those files', () => {
  const files = JOINED.map((text, index) => [
    `p${index}/CMakeLists.txt`,
    `${bump(at('1.2.3', text))}\nmessage(STATUS "is \${PROJECT_VERSION}")`,
  ]);
  const top = JOINED.map((_, index) => `add_subdirectory(p${index})`).join('\n');
  const cwd = folderWith({
    ...Object.fromEntries(files),
    'CMakeLists.txt': `cmake_minimum_required(VERSION 3.13)\nproject(top NONE)\n${top}`,
  });
  const output = must('cmake', ['-S', cwd, '-B', join(cwd, 'build')]);
  expect(output.match(/(?<=-- is ).*/g)).toEqual(JOINED.map(() => '2.10.0'));
});

test.each([
  ['is set twice', 'set(A 1)\nset(B 2)\nset(C 3)\nset(C 4)\nproject(sonar VERSION ${A}.${B}.${C})'],
  ['is not set', 'set(A 1)\nset(B 2)\nproject(sonar VERSION ${A}.${B}.3${C})'],
  ['comes from the environment', 'set(A 1)\nset(C 3)\nproject(sonar VERSION ${A}.2.$ENV{C})'],
  ["is another project's", 'set(A 4)\nset(B 2)\nset(C 3)\nproject(carried VERSION ${A}.${B}.${C})'],
  [
    'doubles again and again',
    `set(V0 1)\n${Array.from({ length: 60 }, (_, n) => `set(V${n + 1} \${V${n}}\${V${n}})\n`).join('')}project(sonar VERSION \${V60})`,
  ],
])('a version stays if a variable %s', (_, text) => {
  expect(bump(text)).toBe(text);
  expect(findStaleInBuildFile(cmakeLists, text, SONAR)).toEqual([]);
});

test("a variable that is named for the project holds its version, and another library's does not", () => {
  const text = (name) => `project(sonar)\nset(A @0)\nset(B @1)\nset(C @2)\nset(${name}_VERSION \${A}.\${B}.\${C})`;
  for (const name of ['SONAR', '${PROJECT_NAME}']) {
    expect(bump(at('1.2.3', text(name)))).toBe(at('2.10.0', text(name)));
    expect(findStaleInBuildFile(cmakeLists, at('1.0.0', text(name)), SONAR)).toMatchObject([{ value: '1.0.0' }]);
  }
  expect(bump(at('1.2.3', text('ZLIB')))).toBe(at('1.2.3', text('ZLIB')));
});
