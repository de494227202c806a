'use strict';
// What dpkg, lintian and rpm make of a file, for the scripts that judge real input.
const { spawnSync } = require('node:child_process');
const { mkdirSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } = require('node:fs');
const { dirname, join } = require('node:path');
const { gzipSync } = require('node:zlib');

const MAINTAINER = 'Rover Team <rover@example.org>';

const run = (cwd, program, ...args) =>
  spawnSync(program, args, { cwd, encoding: 'latin1', maxBuffer: 2 ** 30, env: { ...process.env, TZ: 'UTC' } });

function write(folder, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}

function dpkgReading(folder, file) {
  const { stdout, stderr } = run(folder, 'dpkg-parsechangelog', '-l', file, '--all', '--format', 'rfc822');
  const entries = stdout.trimEnd().split(/\n\n(?=Source: )/);
  const field = (index, name) => new RegExp(`^${name}: (.*)`, 'm').exec(entries[index])?.[1];
  return { entries, field, complaints: stderr.split('\n').length };
}

/** The findings of lintian's changelog check, for a source and a binary package with this changelog. */
function lintianFindings(folder, file) {
  const { field } = dpkgReading(folder, file);
  const [name, version, changelog] = [field(0, 'Source'), field(0, 'Version'), readFileSync(join(folder, file))];
  const upstream = /^(?:\d+:)?(.*)-/.exec(version)?.[1];
  const common = `Maintainer: ${MAINTAINER}\n`;
  const binary = `Package: ${name}\nArchitecture: all\nDescription: sample\n It has a changelog.\n`;
  const cwd = write(mkdtempSync(join(folder, 'lint-')), {
    'source/debian/changelog': changelog,
    'source/debian/control': `Source: ${name}\n${common}\n${binary}`,
    'source/debian/source/format': `3.0 (${upstream ? 'quilt' : 'native'})\n`,
    'source/README': 'Sample\n',
    'root/DEBIAN/control': `${common}Version: ${version}\n${binary}`,
    [`root/usr/share/doc/${name}/changelog${upstream ? '.Debian' : ''}.gz`]: gzipSync(changelog, { level: 9 }),
  });
  if (upstream) run(cwd, 'tar', 'czf', `${name}_${upstream}.orig.tar.gz`, 'source/README');
  run(cwd, 'dpkg-source', '-Zgzip', '-b', 'source');
  run(cwd, 'dpkg-deb', '-Zgzip', '--root-owner-group', '-b', 'root', '.');
  const built = readdirSync(cwd).filter((each) => /\.(?:dsc|deb)$/.test(each));
  if (built.length < 2) throw new Error(`the packages of ${name} were not built`);
  const { stdout, stderr, status } = run(
    cwd,
    'lintian',
    '--allow-root',
    '-C',
    'debian/changelog',
    '-I',
    '--pedantic',
    '--fail-on',
    'none',
    ...built,
  );
  if (status !== 0) throw new Error(stderr);
  return [...stdout.matchAll(/^([EWIP]): [^:]+: (\S+)/gm)].map(([, severity, tag]) => ({ severity, tag }));
}

const lintianTags = (folder, file) => lintianFindings(folder, file).map(({ tag }) => tag);

function rpmReading(folder, file) {
  const query = '%{EVR}\x1e[%{CHANGELOGTIME} %{CHANGELOGNAME}\n%{CHANGELOGTEXT}\x1e]';
  const { status, stdout, stderr } = run(folder, 'rpmspec', '-q', '--srpm', '--qf', query, file);
  const [version, ...entries] = stdout.split('\x1e').filter(Boolean);
  return { status, version, entries, complaints: stderr.split('\n').length };
}

/** A lintian that finds nothing in any file would pass every result. */
function requireLintian(scratch) {
  const faulty = `sample (1.0-1) unstable; urgency=low\n\n  * ${'word '.repeat(20)}\n\n -- ${MAINTAINER}  Tue, 02 Jan 2024 00:00:00 +0000\n`;
  if (!lintianTags(write(scratch, { faulty }), 'faulty').includes('debian-changelog-line-too-long'))
    throw new Error('lintian missed a known fault');
}

module.exports = { dpkgReading, lintianFindings, lintianTags, requireLintian, rpmReading, run, write };
