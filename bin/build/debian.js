'use strict';
// Packs an executable as a .deb, with Tab completion, a man page and the licences.
const { createHash } = require('node:crypto');
const fs = require('node:fs');
const { dirname, join } = require('node:path');
const { gzipSync } = require('node:zlib');
const { description, version } = require('../../package.json');
const { allNotices } = require('./executable.js');
const { manPage } = require('./man-page.js');
const { inScratchFolder, run, runNode } = require('./programs.js');

const DEBIAN_ARCHITECTURES = { x64: 'amd64', arm64: 'arm64' };

const COPYRIGHT = `Copyright 2026 the authors of rep132.
rep132 is under the Apache License 2.0: see /usr/share/common-licenses/Apache-2.0.
The executable also holds Node.js and some npm packages. Their copyrights and
licences are in THIRD-PARTY-NOTICES.txt.gz, in this folder.
`;

const LINTIAN_OVERRIDES = `# The executable is an official build of Node.js, with rep132 added to it.
rep132: embedded-library
rep132: hardening-no-pie
rep132: unstripped-binary-or-object
`;

/** The newest version of glibc that the executable takes a symbol from. */
function readNeededGlibc(executable) {
  const versions = run('readelf', ['--version-info', executable], { maxBuffer: 2 ** 26 }).match(/(?<=GLIBC_)[\d.]+/g);
  return versions.sort((a, b) => a.localeCompare(b, 'en', { numeric: true })).at(-1);
}

/** The package takes its maintainer and its date from the commit that it is built from. */
function readLastCommit() {
  const format = '--format=%an <%ae>%n%cD%n%ct';
  const [author, date, seconds] = run('git', ['log', '-1', '--no-show-signature', format]).split('\n');
  return { author, date, seconds };
}

/** The bytes of each file, by the path that it is installed at. */
function readContents(executable, { author, date, seconds }) {
  const day = new Date(seconds * 1000).toISOString().slice(0, 10);
  const changelog = `rep132 (${version}) unstable; urgency=medium\n\n  * Release ${version}.\n\n -- ${author}  ${date}\n`;
  return {
    'usr/bin/rep132': fs.readFileSync(executable),
    'usr/share/bash-completion/completions/rep132': runNode(['bin/rep132.js', 'completion', 'bash']),
    'usr/share/zsh/vendor-completions/_rep132': runNode(['bin/rep132.js', 'completion', 'zsh']),
    'usr/share/man/man1/rep132.1.gz': gzipSync(manPage(day), { level: 9 }),
    'usr/share/doc/rep132/copyright': COPYRIGHT,
    'usr/share/doc/rep132/THIRD-PARTY-NOTICES.txt.gz': gzipSync(allNotices(), { level: 9 }),
    'usr/share/doc/rep132/changelog.gz': gzipSync(changelog, { level: 9 }),
    'usr/share/lintian/overrides/rep132': LINTIAN_OVERRIDES,
  };
}

/** With these, "dpkg --verify" finds an installed file that has changed. */
function md5sums(contents) {
  const lineOf = ([path, bytes]) => `${createHash('md5').update(bytes).digest('hex')}  ${path}\n`;
  return Object.entries(contents).map(lineOf).join('');
}

function controlFile({ architecture, maintainer, glibc, contents }) {
  const kibibytes = Object.values(contents).reduce((sum, bytes) => sum + Math.ceil(bytes.length / 1024), 0);
  return `Package: rep132
Version: ${version}
Architecture: ${architecture}
Maintainer: ${maintainer}
Installed-Size: ${kibibytes}
Depends: libc6 (>= ${glibc}), libstdc++6
Recommends: git (>= 1:2.25)
Section: devel
Priority: optional
Description: ${description}
 Drafts changelog entries from git, finds and fixes problems in them, makes
 releases, and writes Debian and RPM changelogs. It needs no Node.js.
`;
}

/** `arch` is Node's name for the processor. The file's name has no version, so that one link leads to the latest. */
exports.writeDebianPackage = (folder, executable, arch) => {
  const architecture = DEBIAN_ARCHITECTURES[arch];
  const commit = readLastCommit();
  const contents = readContents(executable, commit);
  const control = controlFile({
    architecture,
    maintainer: commit.author,
    glibc: readNeededGlibc(executable),
    contents,
  });
  const files = { ...contents, 'DEBIAN/control': control, 'DEBIAN/md5sums': md5sums(contents) };
  inScratchFolder((tree) => {
    for (const [path, bytes] of Object.entries(files)) {
      fs.mkdirSync(dirname(join(tree, path)), { recursive: true });
      fs.writeFileSync(join(tree, path), bytes, { mode: path === 'usr/bin/rep132' ? 0o755 : 0o644 });
    }
    // The umask of whoever builds must not reach the package.
    run('chmod', ['-R', 'u=rwX,go=rX', tree]);
    // Ubuntu's default is zstd, which the dpkg of Debian 11 cannot read. Higher levels of xz take minutes.
    const options = ['--root-owner-group', '-Zxz', '-z1'];
    const file = join(folder, `rep132-${architecture}.deb`);
    run('env', [`SOURCE_DATE_EPOCH=${commit.seconds}`, 'dpkg-deb', ...options, '--build', tree, file]);
  });
};
