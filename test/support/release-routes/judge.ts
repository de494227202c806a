/** Judges what each command did to the remote. It uses git and catkin_pkg, and nothing of rep132. */
import assert from 'node:assert/strict';
import { run } from '../programs';

const compareVersions = (a, b) => a.localeCompare(b, 'en', { numeric: true });

function requireBloomAccepts(tag, version, { packages }) {
  const names = Object.values(packages).map(({ name }) => name);
  for (const [folder, pkg] of Object.entries(packages)) {
    assert.equal(pkg.error, undefined, `catkin_pkg refuses ${folder} in ${tag}`);
    assert.equal(pkg.version, version, `${folder} is at another version than ${tag}`);
    if (!pkg.sections) continue;
    assert.equal(
      Object.keys(pkg.sections).sort(compareVersions).at(-1),
      version,
      `the newest section of ${folder} in ${tag}`,
    );
  }
  assert.equal(new Set(names).size, names.length, `${tag} has a package name twice`);
}

/** The release branch has what the review left, and what a revert took back. A package that is broken there says nothing. */
function requireSameAsOnBranch(tag, version, tagged, branch) {
  for (const [folder, { sections }] of Object.entries(tagged.packages)) {
    const onBranch = branch.packages[folder];
    if (!onBranch || onBranch.error) continue;
    assert.ok(compareVersions(onBranch.version, version) >= 0, `${tag} was pushed for a release that was taken back`);
    assert.equal(sections?.[version], onBranch.sections?.[version], `${tag} lacks the reviewed section of ${folder}`);
  }
}

export class Judge {
  /** The files in each tag that rep132 has pushed. */
  pushedTags = new Map();

  constructor(world, catkin) {
    this.world = world;
    this.catkin = catkin;
  }

  readRemote() {
    return { heads: this.world.readRemoteRefs('heads'), tags: this.world.readRemoteRefs('tags') };
  }

  isReleased({ file }) {
    return [...this.pushedTags.values()].some((files) => files.includes(file));
  }

  async judgeTag(tag, { branch, said, expectedChanges }) {
    const { remote, history } = this.world;
    const version = new RegExp(`^${history.tagPrefix}(\\d+\\.\\d+\\.\\d+)$`).exec(tag)?.[1];
    assert.ok(version, `${tag} was pushed, and is not named as the releases are`);
    const isOnBranch = run('git', ['merge-base', '--is-ancestor', tag, branch], { cwd: remote }).status === 0;
    assert.ok(isOnBranch, `${tag} is not on the remote's ${branch}`);

    const tagged = await this.catkin.read(remote, tag);
    requireBloomAccepts(tag, version, tagged);
    requireSameAsOnBranch(tag, version, tagged, await this.catkin.read(remote, branch));
    for (const { file, subject } of expectedChanges)
      assert.ok(
        tagged.files.includes(file) || said.includes(subject),
        `${tag} lacks "${subject}", and that was not said`,
      );
    this.pushedTags.set(tag, tagged.files);
  }

  /** `before` is what `readRemote` gave before the command. `branch` is the release branch, whichever is checked out. */
  async judgeCommand(before, command) {
    const { options, branch, exitCode, tag } = command;
    const after = this.readRemote();
    for (const [name, id] of Object.entries(before.tags)) assert.equal(after.tags[name], id, `the tag ${name} moved`);

    const mayPush = options.push !== false && options.tag !== false;
    const mayMove = mayPush && !options.finish ? { [branch]: after.heads[branch] } : {};
    assert.deepEqual(after.heads, { ...before.heads, ...mayMove }, 'a branch was pushed that should not be');

    const newTags = Object.keys(after.tags).filter((name) => !(name in before.tags));
    if (mayPush && exitCode === 0 && tag !== undefined) assert.ok(tag in after.tags, `${tag} is not on the remote`);
    if (newTags.length === 0) return;
    assert.deepEqual(newTags, mayPush && exitCode === 0 ? [tag] : [], 'a tag was pushed that should not be');
    await this.judgeTag(tag, command);
  }

  judgeForecast(status, result) {
    const [{ nextVersion, nextTag }] = status.packages;
    assert.deepEqual([nextVersion, nextTag], [result.version, result.tag], 'status announced another release');
  }
}
