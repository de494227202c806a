import { expect, test } from 'vitest';
import { readManifest } from '../../src/manifest/parse';
import { bumpManifest, bumpPython } from '../../src/release/bump';

test('changes only the version of a manifest', () => {
  const xml = (version) =>
    `<package>\r\n<!-- 🤖 <version>1.0.0</version> --><name>ab</name>\r\n<version${version}\r\n</version><depend version_gte="1.0.0">x</depend></package>`;
  const source = readManifest(xml(" compatibility='1.0.0'> <!-- 1.0.0 --> 1.0.0"));
  expect(bumpManifest(source, '1.1.0', true)).toBe(xml(" compatibility='1.0.0'> <!-- 1.0.0 --> 1.1.0"));
  expect(bumpManifest(source, '1.1.0', false)).toBe(xml('> <!-- 1.0.0 --> 1.1.0'));
});

test.each([
  [
    'setup.py',
    `# version='1.0.0'\nsetup(\n    name="a",\n    version='@',\n    python_version='1.0.0',\n    x=Ext(version='3.0.0'),\n    description="version='1.0.0'")`,
  ],
  ['setup.py', `__version__ = "@"\nsetup(version=__version__)`],
  ['setup.cfg', `[tool]\nversion = 1.0.0\n[metadata]\r\nversion = @\r\n`],
  ['pyproject.toml', `[project]\nversion = "@" # now\n[tool.other]\nversion = "1.0.0"\n`],
  ['setup.cfg', `[metadata]\nversion = attr: a.version\n`],
])('changes only the literal version in %s, case %#', (name, text) => {
  expect(bumpPython(name, text.replace('@', '1.0.0'), '1.0.0', '1.1.0')).toBe(text.replace('@', '1.1.0'));
});
