import { expect, test } from 'vitest';
import { cargoToml } from '../../src/version-files/cargo-toml';
import { onlyMovesVersions } from '../../src/version-files/only-moves-version';

const crate = (name, version) => `[package]\nname = "${name}"\nversion = "${version}"\n`;

/** The files after the crate in the folder `core` went from one version to another. */
function moveCore(others, from, to) {
  const original = { ...others, 'core/Cargo.toml': crate('core', from) };
  const texts = { ...original, 'core/Cargo.toml': crate('core', to) };
  const update = (path, edit) => (texts[path] = edit(texts[path]));
  const files = {
    isTracked: (path) => path in texts,
    listNamed: (name) => Object.keys(texts).filter((path) => path.endsWith(name)),
    read: (path, parse) => parse(texts[path]),
    readOriginal: (path, parse) => parse(original[path]),
    update,
    updateOrWarn: update,
  };
  cargoToml.bumpRelatedFiles(files, new Map([['core', { from, to }]]), to);
  return texts;
}

test.each([
  ['0.4.0', '0.4.2', '0.5.0', '0.5.0'],
  ['0.4.0', '0.4.2', '0.4.3', '0.4.0'],
  ['0.4.2', '0.4.2', '0.4.3', '0.4.3'],
  ['^ 0.4.1', '0.4.2', '1.0.0', '^ 1.0.0'],
  ['0', '0.4.2', '0.5.0', '0'],
  ['0', '0.4.2', '1.0.0', '1'],
  ['0.0', '0.0.2', '0.1.0', '0.1'],
  ['1.1', '1.2.3', '1.9.0', '1.1'],
  ['1.1', '1.2.3', '2.0.0', '2.0'],
  ['~1.2.1', '1.2.3', '1.2.4', '~1.2.1'],
  ['~1.2.1', '1.2.3', '1.3.0', '~1.3.0'],
  ['~1', '1.2.3', '1.3.0', '~1'],
  ['=1.2', '1.2.3', '1.3.0', '=1.3'],
  ['=1.2.3+build', '1.2.3', '1.2.4', '=1.2.4'],
  ['1.2.3-rc.1', '1.2.3', '1.3.0', '1.2.3-rc.1'],
  ['1.2.3-rc.1', '1.2.3', '2.0.0', '2.0.0'],
  ['*', '1.2.3', '2.0.0', '*'],
  ['1.2.*', '1.2.3', '1.2.4', '1.2.*'],
  ['1.2.*', '1.2.3', '1.3.0', '1.3.*'],
  ['1.x.X', '1.2.3', '2.0.0', '2.x.X'],
  ['^1.2.*', '1.2.3', '1.3.0', '^1.2.*'],
  ['>=1.2', '1.2.3', '2.0.0', '>=1.2'],
  ['>=0.4, <0.5', '0.4.2', '0.4.9', '>=0.4, <0.5'],
  ['>=0.4, <0.5', '0.4.2', '0.5.0', '>=0.5, <0.6'],
  ['>=1.0.0,<2.0.0', '1.2.3', '2.1.0', '>=2.1.0,<3.0.0'],
  ['>1.1, <=1.2', '1.2.3', '1.2.4', '>1.1, <=1.2'],
  ['>1.1, <=1.2', '1.2.3', '1.3.0', '>1.1, <=1.3'],
  ['<1.2.4', '1.2.3', '1.2.4', '<1.2.5'],
  ['^1.2, <1.5', '1.2.3', '1.5.0', '^1.5, <1.6'],
  ['>1.2.2', '1.2.3', '1.0.0', '>=1.0.0'],
  ['3.0', '1.2.3', '2.0.0', '3.0'],
])('the requirement %j, from %s to %s, is %j', (requirement, from, to, expected) => {
  const app = (asked) => `${crate('app', '9.0.0')}[dependencies]\ncore = { path = "../core", version = "${asked}" }\n`;
  expect(moveCore({ 'app/Cargo.toml': app(requirement) }, from, to)['app/Cargo.toml']).toBe(app(expected));
  expect(onlyMovesVersions('app/Cargo.toml', app(requirement), app(expected), [to])).toBe(true);
});

/** In these texts, @ marks each requirement that has to move. */
test.each([
  ['Cargo.toml', '[workspace.dependencies]\ncore = { path = "./core/", version = "@" }'],
  ['Cargo.toml', '[patch.crates-io]\ncore = { path = "core", version = "@" }'],
  ['a/Cargo.toml', `[target.'cfg(unix)'.build-dependencies.x]\npackage = "core"\npath = "../core"\nversion = "@"`],
  ['a/Cargo.toml', '[dev-dependencies]\ncore.path = "link-to-core"\ncore.version = "@"'],
  ['a/Cargo.toml', '[dependencies]\ncore = { path = "../copy", version = "0.4.0" }'],
  ['a/Cargo.toml', '[dependencies]\ncore = { version = "0.4.0" }'],
])('moves only the path dependencies on the crate in %s, case %#', (path, text) => {
  const files = { [path]: text.replace('@', '0.4.0'), 'copy/Cargo.toml': crate('core', '0.4.2') };
  expect(moveCore(files, '0.4.2', '0.5.0')[path]).toBe(text.replace('@', '0.5.0'));
});
