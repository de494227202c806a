import fc from 'fast-check';
import { expect } from 'vitest';
import { parseManifestSource } from '../../src/manifest/parse';
import { findReleaseFaults } from '../../src/manifest/release-faults';
import { decode } from '../../src/text/encoding';
import { folderWith, manifest } from '../support/files';
import { sample } from '../support/generators';
import { must, PYTHON, testWith } from '../support/programs';

const JUDGE = `
import json, os
from catkin_pkg import metapackage, package
def accepts(folder):
    try:
        metapackage.validate_metapackage(folder, package.parse_package(folder, warnings=[]))
        return True
    except metapackage.InvalidMetapackage:
        return False
print(json.dumps([accepts(folder) for folder in sorted(os.listdir('.'), key=int)]))
`;

const PRESCRIBED =
  'cmake_minimum_required(VERSION 3.0.2)\nproject(all)\nfind_package(catkin REQUIRED)\ncatkin_metapackage()\n';
const CMAKE_LISTS = [
  ...Array(6).fill(PRESCRIBED),
  undefined,
  PRESCRIBED.replaceAll('\n', '\r\n'),
  PRESCRIBED.replace('3.0.2', '3.5'),
  PRESCRIBED.replace('(all)', '(other)'),
  PRESCRIBED.trimEnd(),
  `${PRESCRIBED}\n`,
  `\ufeff${PRESCRIBED}`,
];
const CATKIN = '<buildtool_depend>catkin</buildtool_depend>';
const KINDS = ['exec', 'build', 'buildtool', 'test', 'doc', 'build_export'];
const DEPENDENCIES = ['', '<depend>a</depend>', ...KINDS.map((kind) => `<${kind}_depend>a</${kind}_depend>`)];

testWith('python3-catkin-pkg')('a metapackage is refused exactly if catkin_pkg refuses it', () => {
  const choices = [CMAKE_LISTS, [CATKIN, CATKIN, CATKIN, ''], DEPENDENCIES].map((some) => fc.constantFrom(...some));
  const cases = sample(fc.noBias(fc.tuple(...choices)), 300).map(([cmakeLists, ...dependencies]) => ({
    cmakeLists,
    xml: manifest({ name: 'all' }).replace(
      '</package>',
      `${dependencies.join('')}<export><metapackage/></export></package>`,
    ),
  }));
  const files = cases.flatMap(({ cmakeLists, xml }, index) => [
    [`${index}/package.xml`, xml],
    ...(cmakeLists ? [[`${index}/CMakeLists.txt`, cmakeLists]] : []),
  ]);
  const accepted = JSON.parse(must(PYTHON, ['-c', JUDGE], { cwd: folderWith(Object.fromEntries(files)) }));
  const ours = cases.map(({ cmakeLists, xml }) => {
    const named = new Map(cmakeLists ? [['CMakeLists.txt', decode(Buffer.from(cmakeLists))]] : []);
    return findReleaseFaults(parseManifestSource(xml), named).length === 0;
  });
  expect(ours).toEqual(accepted);
  expect(new Set(accepted).size).toBe(2);
});
