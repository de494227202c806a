import { expect, test } from 'vitest';
import { versionTags } from '../../src/history/tags';
import { chooseTag } from '../../src/release/choose/tag';

/** `tags` are on a line, oldest first. "=" puts one on the commit before, and "!" on a branch that HEAD does not reach. */
function formFor(
  tags,
  { branch = 'main', branches = [], released = ['sonar'], others = [], form, onTopic, stop } = {},
) {
  let place = 0;
  const refs = tags
    .split(' ')
    .filter(Boolean)
    .map((tag) => ({
      name: tag.replace(/^[=!]/, ''),
      commit: String(tag.startsWith('=') ? place : ++place),
      reached: !tag.startsWith('!'),
      date: '',
    }));
  const siblings = new Set([...released, ...others]);
  const ownerOf = (name) => ({ name, version: '1.1.0', stamped: new Set(['1.0.0', '1.1.0']), siblings, branch, form });
  const commits = refs.map(({ commit }) => commit);
  const choice = chooseTag({
    tags: versionTags(refs),
    released: released.map(ownerOf),
    others: others.map(ownerOf),
    configIsShared: true,
    branches: new Set([branch, ...branches]),
    ancestors: new Map(commits.map((commit) => [commit, commits.filter((other) => Number(other) < Number(commit))])),
    forPullRequest: onTopic,
  });
  if (choice.form) return choice.form;
  expect(choice.doubt).toMatch(/--tag-format|--branch|PATH/);
  return stop ? choice.doubt : 'stops';
}

test.each([
  ['', {}, '{version}'],
  ['1.0.0 v1.1.0', {}, 'v{version}'],
  ['1.1.0 =v1.1.0', {}, 'stops'],
  ['1.0.0 demo-1.1.0', {}, 'demo-{version}'],
  ['v1.1.0 firmware-1.1.0 1.1.0-rc1 !2.0.0', {}, 'v{version}'],
  ['1.1.0 1.1.0-foxy', { branch: 'foxy' }, '{version}-foxy'],
  ['1.1.0 1.1.0-lts', {}, 'stops'],
  ['1.0.0 1.1.0-lts', {}, '{version}-lts'],
  ['1.0.0 1.1.0-foxy', { branches: ['foxy'] }, '{version}'],
  ['humble-1.1.0 =jazzy-1.1.0', { branch: 'humble' }, 'humble-{version}'],
  ['humble-1.1.0 =jazzy-1.1.0', { branch: 'ros2-jazzy' }, 'jazzy-{version}'],
  ['humble-1.1.0 =jazzy-1.1.0', {}, 'stops'],
  ['humble-1.1.0', { branch: 'jazzy' }, 'stops'],
  ['humble-1.1.0', {}, 'humble-{version}'],
  ['1.1.0 !1.1.0-foxy', { branch: 'humble' }, 'stops'],
  ['1.0.0 1.1.0 !kilted-2.0.0', { branch: 'jazzy' }, '{version}'],
  ['humble-0.8.0 humble-0.9.0 humble-1.1.0 1.1.0', { branch: 'ros2' }, '{version}'],
  ['1.1.0 !kilted-2.0.0 !kilted-2.0.1', { branch: 'jazzy' }, '{version}'],
  ['!v1.1.0', {}, 'v{version}'],
  ['!humble-1.1.0 !jazzy-1.1.0', { branch: 'jazzy' }, 'jazzy-{version}'],
  ['!v2.0.0', {}, 'v{version}'],
  ['sonar-1.1.0', { released: ['sonar_msgs', 'sonar'] }, 'sonar-{version}'],
  ['sonar-1.1.0 lidar-1.1.0', { released: ['lidar', 'sonar'] }, 'stops'],
  ['sonar/v1.1.0 lidar/v1.1.0', { others: ['lidar'] }, 'sonar/v{version}'],
  ['lidar-1.1.0', { others: ['lidar'] }, 'sonar-{version}'],
  ['sonar-1.1.0', { released: ['sonar_msgs'], others: ['sonar'] }, 'stops'],
  ['1.1.0', { others: ['lidar'] }, 'stops'],
  ['', { others: ['lidar'] }, 'stops'],
  ['1.1.0', { form: '{version}-{branch}', branch: 'jazzy' }, '{version}-jazzy'],
  ['1.1.0-dev', { form: '{version}-{branch}', branch: 'prepare', onTopic: true }, '{version}-dev'],
  ['', { form: '{version}-{branch}', branch: 'prepare', onTopic: true }, 'stops'],
  ['', { form: '{version}', others: ['lidar'] }, 'stops'],
  ['', { form: '{package}@{version}', others: ['lidar'] }, 'sonar@{version}'],
  ['', { form: '{package}@{version}', released: ['lidar', 'sonar'] }, 'stops'],
])('after "%s", with %j: %s', (tags, options, form) => expect(formFor(tags, options)).toBe(form));

test.each([
  ['1.1.0 =v1.1.0', {}, ['{version}', 'v{version}']],
  ['1.1.0 1.1.0-lts', {}, ['{version}', '{version}-lts']],
  ['1.1.0 !1.1.0-foxy', { branch: 'humble' }, ['{version}', '{version}-humble']],
  ['humble-1.1.0', { branch: 'jazzy' }, ['jazzy-{version}', '{version}', 'humble-{version}']],
])('a stop after "%s", with %j, offers every form that fits', (tags, options, forms) => {
  const offered = formFor(tags, { ...options, stop: true }).matchAll(/--tag-format "(.*?)"/g);
  expect([...offered].map(([, form]) => form)).toEqual(forms);
});
