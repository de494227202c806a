/** Sorts a changelog's releases by version, as a package needs them, even if an old version was mistyped. */
import type { Content, Release } from '../../changelog/model';
import { bullets, joinedParagraph, text } from '../../changelog/spans';
import { formatHeadingDate } from '../../changelog/timestamp';
import { compareVersions, newestFirst, sortKey } from '../../changelog/version';
import { groupBy } from '../../text/collections';
import { InputError } from '../../text/errors';
import type { PackagingOptions } from './options';

export function singleBullet(message: string): Content[] {
  return [bullets([[joinedParagraph([text(message)])]])];
}

/** A release whose version is wrong, and the start of a message that says why. */
type ReleaseProblem = [Release, string];

function isDescending(releases: Release[]): boolean {
  return releases.every(
    ({ version }, index) => index === 0 || compareVersions(releases[index - 1]?.version ?? '', version) > 0,
  );
}

/**
 * Finds the old sections whose version is higher than `version`, which is that of package.xml. Throws if such a
 * section may be a new release and not an old typing error.
 */
function versionsAboveManifest(releases: Release[], version: string): ReleaseProblem[] {
  const isHigh = (release: Release): boolean => compareVersions(release.version, version) > 0;
  const newest = releases.find((release) => !isHigh(release));
  const oldestFirst = isDescending([...releases].reverse());
  return releases.filter(isHigh).map((release) => {
    const problem = `${release.version} is newer than ${version} in package.xml`;
    const age = newest?.timestamp && release.timestamp ? newest.timestamp.epoch - release.timestamp.epoch : 0;
    const isOlder = age === 0 ? !oldestFirst : age > 0;
    if (newest && newest.line < release.line && isOlder) return [release, problem];
    throw new InputError(
      `${problem}, so the package would get the wrong version. Raise the version in package.xml, or write "${release.version} (forthcoming)".`,
      { line: release.line },
    );
  });
}

/** Finds the sections that repeat a version. The one that is in order with its neighbours is not among them. */
function duplicateVersions(releases: Release[]): ReleaseProblem[] {
  const places = new Map(releases.map((release, index) => [release, index]));
  const isInOrder = (release: Release): boolean => {
    const index = places.get(release) ?? 0;
    const [above = release, below = release] = [releases[index - 1], releases[index + 1]];
    return newestFirst(above, release) <= 0 && newestFirst(release, below) <= 0;
  };
  return [...groupBy(releases, ({ version }) => sortKey(version)).values()].flatMap((group) => {
    const kept = group.find(isInOrder) ?? group[0];
    return group
      .filter((release) => release !== kept)
      .map((release): ReleaseProblem => {
        const problem = `version ${release.version} has a section at line ${kept?.line} too`;
        // A duplicate at the top of the file affects the release being packaged, so it is an error.
        const isAtTop = release === releases[0] || (release === releases[1] && kept === releases[0]);
        if (!isAtTop) return [release, problem];
        throw new InputError(`${problem}. Merge the two, or correct the version.`, { line: release.line });
      });
  });
}

/**
 * Returns the releases newest first, with each version once and none above that of package.xml. The text of an old
 * section that breaks this rule is added to the section above it in the file, which is the first release that
 * certainly contains its changes.
 */
export function orderedReleases(releases: Release[], { manifest, strict, onWarning }: PackagingOptions): Release[] {
  const [first] = releases;
  if (!first || (isDescending(releases) && (!manifest || compareVersions(first.version, manifest.version) <= 0)))
    return releases;
  const problems = new Map(manifest ? versionsAboveManifest(releases, manifest.version) : []);
  for (const [release, problem] of duplicateVersions(releases.filter((each) => !problems.has(each))))
    problems.set(release, problem);

  const kept: Release[] = [];
  for (const release of releases) {
    const { version, timestamp, line, body } = release;
    const [problem, above] = [problems.get(release), kept.at(-1)];
    if (problem === undefined || !above) {
      kept.push({ ...release, body: [...body] });
      continue;
    }
    if (strict) throw new InputError(`${problem}. Correct the version.`, { line });
    onWarning?.({
      message: `${problem}, so its text is added to the entry of ${above.version}. Correct the version.`,
      line,
    });
    const heading = timestamp ? `${version} (${formatHeadingDate(timestamp)})` : version;
    for (const block of [...singleBullet(`Listed under ${heading}:`), ...body]) above.body.push(block);
  }
  return kept.sort(newestFirst);
}
