import { expect, test } from 'vitest';
import { parseManifest, parseManifestSource } from '../../src/manifest/parse';
import { BUILD_FILE_FORMATS, bumpBuildFile } from '../../src/version-files/build-files';
import { onlyMovesVersions } from '../../src/version-files/only-moves-version';
import { bumpManifest } from '../../src/version-files/package-xml';
import { bumpAtPattern } from '../../src/version-files/pattern';
import { manifest } from '../support/files';

test('changes only the version of a manifest', () => {
  const xml = (version) =>
    `<package>\r\n<!-- 🤖 <version>1.0.0</version> --><name>ab</name>\r\n<version${version}\r\n</version><depend version_gte="1.0.0">x</depend></package>`;
  const source = parseManifestSource(xml(" compatibility='1.0.0'> <!-- 1.0.0 --> 1.0.0"));
  expect(bumpManifest(source, '1.1.0', true)).toBe(xml(" compatibility='1.0.0'> <!-- 1.0.0 --> 1.1.0"));
  expect(bumpManifest(source, '1.1.0', false)).toBe(xml('> <!-- 1.0.0 --> 1.1.0'));
});

const MOVE = { from: '1.0.0', to: '1.10.0' };
const format = (name) => BUILD_FILE_FORMATS.find(({ fileName }) => fileName === name);
const SONAR = parseManifest(manifest());

/** In these texts, @ marks each place that has to move. */
test.each([
  [
    'setup.py',
    `# version='1.0.0'\nsetup(\n    name="a",\n    version='@',\n    python_version='1.0.0',\n    x=Ext(version='1.0.0'),\n    description="version='1.0.0'")`,
  ],
  ['setup.py', `__version__ = "@"\r\nVERSION = "1.0.0"\r\nsetuptools.setup(version=__version__)`],
  ['setup.py', `version = '1.0.0'\nfetch(version='1.0.0')\nlib = {'version': '1.0.0'}\nsetup(version='@')`],
  ['setup.py', `"""setup(version='1.0.0')"""\ndef setup(version='1.0.0'): pass\nsetup(about=")", version=u"@")`],
  ['setup.py', `V: str = '@'\nargs = dict(name='a', version=V)\nif True:\n    setup(**args)`],
  ['setup.py', `args = {\n  'x': {'version': '1.0.0'},\n  'version': '@',  # now\n}\nsetup(zip_safe=True, **args)`],
  ['setup.py', `d = generate_distutils_setup(version='@')\nsetup(**d)`],
  ['setup.py', `setup(**generate_distutils_setup(version='@' + suffix))`],
  ['setup.py', `version = '1.0.0'\nversion = read()\nsetup(version=version)`],
  ['setup.py', `a = b\nb = a\nlib = '1.0.0'\nsetup(version=a, other=lib.version)`],
  ['setup.cfg', `[tool]\nversion = 1.0.0\n[metadata]\r\nversion = @\r\ndescription =\n  version = 1.0.0\n`],
  ['setup.cfg', `[metadata]\nversion = attr: a.version\n`],
  ['pyproject.toml', `# 🤖\r\n[project]\r\nversion = "@" # now\n[tool.other]\nversion = "1.0.0"\n`],
  ['pyproject.toml', `[project]\nreadme = """\nversion = "1.0.0"\n"""\n[tool]\npoetry = { "version" = '@' }\n`],
  ['pyproject.toml', `project.version = "@"\n[tool.pixi.package]\nversion = """@"""\n`],
  ['CMakeLists.txt', `# project(a VERSION 1.0.0)\nPROJECT (a # VERSION 1.0.0)\n  VERSION "@" LANGUAGES C)\n`],
  ['CMakeLists.txt', `#[[\nproject(a VERSION 1.0.0)\n]]\nfile(WRITE x "project(a VERSION 1.0.0)")\nproject(a)\n`],
  ['CMakeLists.txt', `set(V @)\nset(W 1.0.0)\nproject(a VERSION \${V})\nwrite_version_file(x VERSION 1.0.0)\n`],
  ['CMakeLists.txt', `set(V 1.0.0)\nset(V 2.0.0)\nproject(a VERSION \${V})\nproject(b VERSION 1.0.0.1)`],
  ['Cargo.toml', `[dependencies.x]\nversion = "1.0.0"\n[package]\nname = "a"\nversion = "@"\n`],
  ['pixi.toml', `[workspace]\nversion = "@"\n[package]\nversion = "@"\n[dependencies]\nx = { version = "1.0.0" }\n`],
])('changes only its own version in %s, case %#', (name, text) => {
  expect(bumpBuildFile(format(name), text.replaceAll('@', MOVE.from), SONAR, MOVE)).toBe(text.replaceAll('@', MOVE.to));
});

test.each([
  ['ament_python', 'setup.py', `setup(name=name(), version='0.0.0')`, true],
  ['ament_cmake', 'setup.py', `setup(name='sonar', version='0.0.0')`, true],
  ['ament_python', 'setup.py', `setup(version='0.3.0')`, true],
  ['catkin', 'setup.py', `n = 'Sonar'\nsetup(name=n, version='0.3.0')`, true],
  ['ament_python', 'setup.py', `setup(name='sonar', version='4.2.0')`, false],
  ['ament_python', 'setup.py', `setup(name='carried', version='0.3.0')`, false],
  ['ament_cmake', 'pyproject.toml', `[project]\nname = "sonar"\nversion = "0.3.0"`, false],
  ['ament_cmake', 'CMakeLists.txt', `project(sonar VERSION 0.3.0)`, false],
  ['ament_cmake', 'CMakeLists.txt', `project(sonar VERSION 0.9.0)`, true],
  ['ament_cmake', 'CMakeLists.txt', `project(carried VERSION 0.9.0)`, false],
])('in a package of type %s last released as 0.9.0, %s with %j moves: %s', (buildType, name, text, moves) => {
  const after = bumpBuildFile(format(name), text, { ...SONAR, buildType }, { ...MOVE, released: '0.9.0' });
  expect(after).toBe(moves ? text.replace(/\d+\.\d+\.\d+/, MOVE.to) : text);
});

test.each([
  ['VERSION "{version}"', '#define VERSION "@"\n#define LIB_VERSION "1.0.0"\n#define VERSION "2.0.0"'],
  ['{version}', '@, v@. 11.0.0 1.0.0.1 2.1.0.0 1.0.01'],
  ['(a.*) = [{version}]', '(a.*) = [@] abc = 1.0.0'],
  ['name: a\nversion: {version}', 'name: a\r\nversion: @\r\nname: b\r\nversion: 1.0.0'],
])('the pattern %j is plain text', (pattern, text) => {
  expect(bumpAtPattern(text.replaceAll('@', MOVE.from), pattern, [MOVE], MOVE.to)).toBe(text.replaceAll('@', MOVE.to));
});

const crate = (version, dependency = '') =>
  `[package]\nname = "a"\nversion = "${version}"\n[dependencies]\n${dependency}`;
const byPath = (requirement) => `b = { path = "../b", version = "${requirement}" }`;
const joined = (minor, patch, more = '') =>
  `set(A 0)\nset(B ${minor})\nset(C ${patch})\nproject(a VERSION \${A}.\${B}.\${C})\n${more}`;

test.each([
  ['a/package.xml', '<version compatibility="0.4.0">0.4.2</version>', '<version>0.5.0</version>', true],
  ['a/package.xml', '<version>0.4.2</version>', '<version>0.5.0</version><depend>x</depend>', false],
  ['version.h', 'V "0.4.2"', 'V "0.5.0"', true],
  ['version.h', 'V "0.4.2"', 'V "0.5.1"', false],
  ['a/Cargo.toml', crate('0.4.2', byPath('0.4')), crate('0.5.0', byPath('0.5')), true],
  ['a/Cargo.toml', crate('0.4.2', byPath('0.4.0')), crate('0.5.0', byPath('0.5')), true],
  ['a/Cargo.toml', crate('0.4.2', byPath('0.4')), crate('0.5.0', byPath('0.6')), false],
  ['a/Cargo.toml', crate('0.4.2', byPath('>=0.3')), crate('0.5.0', byPath('>=0.4')), false],
  ['a/Cargo.toml', crate('0.4.2', 'serde = "0.4"'), crate('0.5.0', 'serde = "0.5"'), false],
  ['a/Cargo.toml', crate('0.4.2', byPath('0.4')), crate('0.5.0', `${byPath('0.5')}\nserde = "1"`), false],
  ['a/Cargo.toml', crate('0.4.2', byPath('0.4')), crate('0.5.0', 'b = {'), false],
  ['CMakeLists.txt', joined(4, 2), joined(5, 0), true],
  ['CMakeLists.txt', joined(4, 2), joined(5, 1), false],
  ['CMakeLists.txt', joined(4, 2, 'set(JOBS 4)'), joined(5, 0, 'set(JOBS 5)'), false],
  ['other.cmake', joined(4, 2), joined(5, 0), false],
])('tells whether a change to %s only moves it to 0.5.0, case %#', (path, before, after, expected) => {
  expect(onlyMovesVersions(path, before, after, ['0.5.0'])).toBe(expected);
});
