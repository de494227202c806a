import { expect, test } from 'vitest';
import { packageName, packagesUnderTag } from '../../src/release/tag-scope';

/** Each package is written as `NAME VERSION`, and its `release.tag` can follow. */
function namesUnder(tag, ...rows) {
  const packages = rows.map((row) => {
    const [name, version, tagForm] = row.split(' ');
    return { manifest: { manifest: { name, version } }, tagForm };
  });
  return packagesUnderTag(tag, packages)?.map(packageName).join(' ');
}

test.each([
  ['foo-1.0.0', ['foo 1.0.0', 'foo_msgs 1.0.0', 'bar 1.0.0'], 'foo foo_msgs'],
  ['foo-1.0.0', ['foo 1.0.0', 'foo_msgs 0.9.0', 'football 1.0.0'], 'foo'],
  ['foo_msgs-1.0.0', ['foo 1.0.0', 'foo_msgs 1.0.0'], 'foo_msgs'],
  ['1.0.0-jazzy', ['foo 1.0.0', 'bar 0.9.0'], 'foo bar'],
  ['1.0.0', ['foo 1.0.0', 'bar 1.0.0 tools-{version}'], 'foo'],
  ['tools-1.0.0', ['foo 1.0.0', 'bar 1.0.0 tools-{version}'], 'bar'],
  ['v1.0.0', ['foo 1.0.0', 'bar 1.0.0 v{version}'], 'foo bar'],
  ['drivers-1.0.0', ['foo 1.0.0', 'bar 1.0.0'], undefined],
  ['latest', ['foo 1.0.0', 'bar 1.0.0'], 'foo bar'],
])('%s among %j stands for %s', (tag, rows, names) => expect(namesUnder(tag, ...rows)).toBe(names));
