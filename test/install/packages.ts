/** Checks of the executables and the .deb files. */
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { pathWithOnlyGit } from '../support/action';
import { folderWith, read, ROOT } from '../support/files';
import { must, rep132, run } from '../support/programs';
import { expectWorking } from './support';

/** The versions that Ubuntu 20.04 has. */
const INSTALLED = { libc6: '2.31-0ubuntu9', 'libstdc++6': '10-20200411-0ubuntu1' };
const NEWEST_SYMBOLS = { GLIBC: '2.31', GLIBCXX: '3.4.28', CXXABI: '1.3.12' };
const LIBRARIES = /^(?:ld-linux-.*|lib(?:c|m|dl|pthread|gcc_s|stdc\+\+)\.so\.\d)$/;

const byVersion = (a, b) => a.localeCompare(b, 'en', { numeric: true });

export function expectFitForUbuntu2004(executable) {
  const text = must('readelf', ['--dynamic', '--version-info', executable]);
  for (const library of text.match(/(?<=Shared library: \[)[^\]]+/g)) expect(library).toMatch(LIBRARIES);
  const needed = (name) => text.match(new RegExp(`(?<=${name}_)[\\d.]+`, 'g')).toSorted(byVersion);
  for (const [name, newest] of Object.entries(NEWEST_SYMBOLS))
    expect(needed(name).filter((each) => byVersion(each, newest) > 0)).toEqual([]);
  expect(read(ROOT, 'docs/installing.md')).toContain(`glibc ${needed('GLIBC').at(-1)} or later`);
}

export function expectArm64Working(executable) {
  for (const args of ['debian samples/rover/sonar_driver', 'check samples/faulty']) {
    const emulated = ['-L', '/usr/aarch64-linux-gnu', executable, ...args.split(' ')];
    expect(run('qemu-aarch64', emulated, { cwd: ROOT })).toEqual(rep132(ROOT, args));
  }
  // Bytecode starts with a line that names the Node which made it.
  expect(readFileSync(executable).includes(`${process.versions.v8} linux x64`)).toBe(false);
}

/** A root in which dpkg knows only the libraries of Ubuntu 20.04, and so no Node. */
function emptyRoot(architecture) {
  const status = Object.entries(INSTALLED).map(
    ([name, version]) =>
      `Package: ${name}\nStatus: install ok installed\nVersion: ${version}\nArchitecture: ${architecture}\n`,
  );
  return folderWith({
    'var/lib/dpkg/status': status.join('\n'),
    'var/lib/dpkg/arch': 'amd64\narm64\n',
    'var/lib/dpkg/updates/.keep': '',
    'var/lib/dpkg/info/format': '1\n',
  });
}

export function expectDebInstalls(deb, architecture, executable) {
  const root = emptyRoot(architecture);
  const options = [`--root=${root}`, `--log=${root}/log`, '--force-not-root', '--force-bad-path'];
  must('dpkg', [...options, '-i', deb]);
  expect(must('dpkg', [...options, '-s', 'rep132'])).toContain(`Architecture: ${architecture}`);
  must('cmp', [join(root, 'usr/bin/rep132'), executable]);
  if (architecture === 'amd64') expectWorking([join(root, 'usr/bin/rep132')], { PATH: pathWithOnlyGit() });
  expect(read(root, 'usr/share/bash-completion/completions/rep132')).toBe(rep132(ROOT, 'completion bash').stdout);
  expect(read(root, 'usr/share/zsh/vendor-completions/_rep132')).toBe(rep132(ROOT, 'completion zsh').stdout);
  expect(must('zcat', [join(root, 'usr/share/doc/rep132/THIRD-PARTY-NOTICES.txt.gz')])).toMatch(
    /^restructured [^]*Node\.js is licensed[^]*rep132 itself/m,
  );
  const listed = must('sh', ['-c', 'dpkg-deb --info "$0" md5sums | md5sum --check', deb], { cwd: root });
  expect(listed.match(/^.*(?=: OK$)/gm).sort()).toEqual(
    must('find', ['usr', '-type', 'f'], { cwd: root }).trim().split('\n').sort(),
  );
  expect(must('zcat', [join(root, 'usr/share/man/man1/rep132.1.gz')])).toMatch(/^\.TH REP132 1 \d{4}-/);
  must('dpkg', [...options, '-r', 'rep132']);
  expect(existsSync(join(root, 'usr'))).toBe(false);
}
