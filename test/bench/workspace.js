'use strict';
// Makes the benchmark's own input, in the style of what the catkin tools generate. The same sizes give the same bytes.
const { execFileSync } = require('node:child_process');
const { mkdirSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');

const SUBJECTS = [
  'Fix the drift of the odometry on carpet',
  'Add a parameter for the publish rate',
  'Use ``std::optional`` in the driver',
  'Update the maintainers',
];

function manifest(name, version) {
  const fields = `<name>${name}</name><version>${version}</version><description>A package</description>`;
  return `<package format="3">${fields}<maintainer email="team@example.org">Team</maintainer><license>MIT</license></package>\n`;
}

function changelog(name, { releases, words, faulty }) {
  const title = `Changelog for package ${name}`;
  const lines = ['^'.repeat(title.length), title, '^'.repeat(title.length)];
  for (let release = releases; release > 0; release--) {
    const heading = `1.0.${release} (${new Date(Date.UTC(2000, 0, release)).toISOString().slice(0, 10)})`;
    lines.push('', heading, '-'.repeat(heading.length));
    for (let change = 0; change < release % 5; change++) {
      const issue = release * 10 + change;
      lines.push(
        `* ${SUBJECTS[change]}${faulty ? ' *args' : ''} (\`#${issue} <https://example.org/team/repo/issues/${issue}>\`_)`,
      );
      for (let line = 0; line < words / 10; line++) lines.push('  one two three four five six seven eight nine ten');
      if (issue % 47 === 0) lines.push('', '  * A nested change', '  * Another one', '');
    }
    if (release % 5 > 0) lines.push('* Contributors: Dev One, Dev Two');
  }
  return `${lines.join('\n')}\n`;
}

exports.makeWorkspace = (folder, { packages = 170, releases = 60, words = 0, faulty = false } = {}) => {
  for (let index = 0; index < packages; index++) {
    const name = `package_${index}`;
    mkdirSync(join(folder, name), { recursive: true });
    writeFileSync(join(folder, name, 'package.xml'), manifest(name, `1.0.${releases}`));
    writeFileSync(join(folder, name, 'CHANGELOG.rst'), changelog(name, { releases, words, faulty }));
  }
  return folder;
};

/** A repository of packages with no changelogs, with a release at every 20th commit. */
exports.makeHistory = (folder, commits = 800, packages = 25) => {
  const data = (text) => `data ${text.length}\n${text}\n`;
  const file = (path, text) => `M 644 inline ${path}\n${data(text)}`;
  const stream = [];
  for (let index = 0; index < commits; index++) {
    const version = `1.0.${index / 20}`;
    const isRelease = index % 20 === 0;
    stream.push(`commit refs/heads/main\ncommitter Dev One <one@example.org> ${1e9 + index * 3600} +0000\n`);
    stream.push(data(isRelease ? version : `${SUBJECTS[index % 4]} (#${index})`));
    if (!isRelease) stream.push(file(`package_${index % packages}/src/file_${index % 7}`, String(index)));
    for (let each = 0; isRelease && each < packages; each++)
      stream.push(file(`package_${each}/package.xml`, manifest(`package_${each}`, version)));
    if (isRelease) stream.push(`reset refs/tags/${version}\nfrom refs/heads/main\n`);
  }
  execFileSync('git', ['init', '-q', '-b', 'main', folder]);
  execFileSync('git', ['fast-import', '--quiet'], { cwd: folder, input: stream.join('') });
  execFileSync('git', ['checkout', '-q', '-f', 'main'], { cwd: folder });
  return folder;
};
