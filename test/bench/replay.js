'use strict';
// Drafts the last releases of real repositories again, and compares that with what they shipped. docs/benchmark.md has the method.
const { execFileSync } = require('node:child_process');
const { mkdtempSync, rmSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { dirname, join, resolve } = require('node:path');
const { parseChangelog } = require('../../dist/index.js');
const { generate, status } = require('../../dist/commands.js');

const RELEASES = 10;

/** The pull request of each bullet that has one: the last number of its first line. */
function entriesOf(section) {
  const items = (section?.body ?? []).flatMap((block) => block.items ?? []);
  return items.flatMap(({ body: [first] }) => {
    const [line] = (first?.spans ?? [])
      .map(({ text }) => text)
      .join('')
      .split('\n');
    const number = /\((#\d+)\)\.?$|^Merge pull request (#\d+)/.exec(line);
    return number ? [{ number: number[1] ?? number[2], line }] : [];
  });
}

async function replay(source, cwd) {
  const git = (...args) => execFileSync('git', args, { cwd, encoding: 'utf8', maxBuffer: 2 ** 28 }).trim();
  execFileSync('git', ['clone', '-q', '--shared', '--no-checkout', source, cwd]);
  git('sparse-checkout', 'set', '--no-cone', 'package.xml', 'CHANGELOG.rst', '*_IGNORE');
  const tags = git('for-each-ref', '--sort=-creatordate', '--format=%(refname:short) %(objectname)', 'refs/tags')
    .split('\n')
    .map((line) => line.split(' '));
  const reached = new Set(git('tag', '--merged').split('\n'));
  const counts = { releases: 0, shipped: 0, drafted: 0, reason: 0, earlier: 0, untouched: 0, lost: 0, returned: 0 };
  for (const [index, [tag, id]] of tags.entries()) {
    if (!reached.has(tag) || !/^\d+\.\d+\.\d+$/.test(tag) || counts.releases === RELEASES) continue;
    counts.releases++;
    const grep = (commit, pattern) => {
      try {
        return git('grep', '-lE', pattern, commit, '--', '*CHANGELOG.rst').split('\n');
      } catch {
        return [];
      }
    };
    const heading = `^${tag.replaceAll('.', '\\.')} \\(`;
    const shipped = new Map(
      grep(id, heading).map((file) => [dirname(file.slice(id.length + 1)), parseChangelog(git('show', file))]),
    );
    // The commit before the release: the last one in which nothing of it is written down.
    const before = git('rev-list', '--first-parent', '-20', `${id}^`)
      .split('\n')
      .find((commit) => grep(commit, `${heading}|^Forthcoming`).length === 0);
    git('checkout', '-qf', before ?? `${id}^`);
    git('clean', '-qfd');
    execFileSync('git', ['update-ref', '--stdin'], {
      cwd,
      input: tags
        .slice(0, index + 1)
        .map(([name]) => `delete refs/tags/${name}\n`)
        .join(''),
    });

    const [{ packages }, { files }] = [await status(cwd), await generate(cwd, { dryRun: true })];
    for (const { path, commits } of packages) {
      const drafted = entriesOf(parseChangelog(files.find((file) => dirname(file.path) === path)?.after ?? '').pending);
      const { releases = [] } = shipped.get(path) ?? {};
      const old = releases.filter(({ version }) => version !== tag).flatMap(entriesOf);
      const tell = (kind, { line }) => (
        counts[kind]++,
        process.env.VERBOSE && console.log(`${kind}: ${tag} ${path}: ${line}`)
      );
      for (const entry of entriesOf(releases.find(({ version }) => version === tag))) {
        const { number } = entry;
        const touching = (...range) =>
          git('log', '--format=%s', '--full-history', ...range, '--', path)
            .split('\n')
            .some((subject) => subject.includes(`${number})`));
        counts.shipped++;
        if (drafted.some(({ line }) => line.includes(`${number})`))) counts.drafted++;
        else if (commits.some(({ subject }) => subject.includes(`${number})`))) counts.reason++;
        else if (!touching('HEAD')) tell('untouched', entry);
        else tell(touching('HEAD', '--not', '--tags') ? 'lost' : 'earlier', entry);
      }
      // A repository that took over another's history has some numbers twice.
      const lettersOf = ({ line }) => line.replace(/[^a-z]/gi, '').slice(0, 15);
      const isSame = (a, b) => a.number === b.number && lettersOf(a) === lettersOf(b);
      for (const entry of drafted) if (old.some((each) => isSame(each, entry))) tell('returned', entry);
    }
  }
  return counts;
}

async function main() {
  const scratch = mkdtempSync(join(tmpdir(), 'rep132-replay-'));
  try {
    for (const [index, source] of process.argv.slice(2).entries()) {
      const counts = await replay(resolve(source), join(scratch, String(index)));
      console.log(source, JSON.stringify(counts));
    }
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

main();
