'use strict';
// For the version tag X.Y.Z, commits out/action on top of it, and pushes that commit as the tags vX.Y.Z and vX.
// No branch gets the bundle, and the work tree and the index stay as they are.
const { appendFileSync, existsSync, rmSync } = require('node:fs');
const { join } = require('node:path');
const { version } = require('../../package.json');
const { orExit, root, run } = require('./programs.js');

const tree = join(root, 'out/action');
const git = (args, env) => run('git', args, env && { env: { ...process.env, ...env } }).trim();

/** The author and the date are those of the source, so a second run makes the same commit. */
function commitBuiltTree(source) {
  const index = { GIT_INDEX_FILE: join(root, 'out/index') };
  rmSync(index.GIT_INDEX_FILE, { force: true });
  git(['--work-tree', tree, 'add', '--force', '--all'], index);
  const id = git(['write-tree'], index);
  rmSync(index.GIT_INDEX_FILE);
  const [NAME, EMAIL, DATE] = git(['log', '-1', '--no-show-signature', '--format=%cn%n%ce%n%cI', source]).split('\n');
  const stamp = Object.entries({ NAME, EMAIL, DATE }).flatMap(([field, value]) => [
    [`GIT_AUTHOR_${field}`, value],
    [`GIT_COMMITTER_${field}`, value],
  ]);
  return git(['commit-tree', id, '-p', source, '-m', `Build ${version}`], Object.fromEntries(stamp));
}

/** A fix for an older line must not take vX back, nor become the latest release. `major` is a number or "*". */
function isNewestOf(major) {
  const published = git(['ls-remote', '--tags', 'origin', `refs/tags/v${major}.*`]).match(/(?<=\/v)\d+\.\d+\.\d+$/gm);
  return (published ?? []).every((other) => other.localeCompare(version, 'en', { numeric: true }) <= 0);
}

orExit(() => {
  const tag = process.argv[2];
  if (tag !== version) throw new Error(`the tag is ${tag}, but package.json has ${version}. Make them agree.`);
  const source = git(['rev-parse', `refs/tags/${tag}^{commit}`]);
  if (source !== git(['rev-parse', 'HEAD']) || git(['status', '--porcelain']) !== '')
    throw new Error(`the work tree is not that of the tag ${tag}. Check the tag out, with no changes.`);
  if (!existsSync(join(tree, 'dist'))) throw new Error('out/action is not built. Run "npm run dist" first.');

  const commit = commitBuiltTree(source);
  const [major] = version.split('.');
  const moving = isNewestOf(major) ? [`+${commit}:refs/tags/v${major}`] : [];
  git(['push', '--atomic', 'origin', `${commit}:refs/tags/v${version}`, ...moving]);
  // The workflow's next step reads this.
  if (process.env.GITHUB_ENV) appendFileSync(process.env.GITHUB_ENV, `IS_LATEST=${isNewestOf('*')}\n`);
  console.log(`Pushed ${commit} as v${version}${moving.length > 0 ? ` and v${major}` : ''}.`);
});
