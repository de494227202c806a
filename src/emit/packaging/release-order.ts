/** Puts a changelog's releases in the strict order that a package needs, even where a version was mistyped long ago. */
import type { Content, Release } from '../../changelog/model';
import { bullets, paragraphOf, text } from '../../changelog/spans';
import { headingForm } from '../../changelog/timestamp';
import { compareVersions, newestFirst, sortKey } from '../../changelog/version';
import { groupBy } from '../../text/collections';
import { InputError } from '../../text/errors';
import type { PackagingOptions } from './options';

export function bulletOf(message: string): Content[] {
  return [bullets([[paragraphOf([text(message)])]])];
}

function isDescending(releases: Release[]): boolean {
  return releases.every(
    ({ version }, index) => index === 0 || compareVersions(releases[index - 1]?.version ?? '', version) > 0,
  );
}

/** The sections that are higher than `version` but are part of the past, with the fault of each. Any other is refused. */
function tooHigh(releases: Release[], version: string): [Release, string][] {
  const isHigh = (release: Release): boolean => compareVersions(release.version, version) > 0;
  const newest = releases.find((release) => !isHigh(release));
  const oldestFirst = isDescending([...releases].reverse());
  return releases.filter(isHigh).map((release) => {
    const fault = `${release.version} is newer than ${version} in package.xml`;
    const age = newest?.timestamp && release.timestamp ? newest.timestamp.epoch - release.timestamp.epoch : 0;
    if (newest && newest.line < release.line && (age === 0 ? !oldestFirst : age > 0)) return [release, fault];
    throw new InputError(
      `${fault}, so the package would get the wrong version. Raise the version in package.xml, or write "${release.version} (forthcoming)".`,
      { line: release.line },
    );
  });
}

/** Of the sections that share a version, all but the one that fits between its neighbours. */
function repeated(releases: Release[]): [Release, string][] {
  const places = new Map(releases.map((release, index) => [release, index]));
  const fits = (release: Release): boolean => {
    const index = places.get(release) ?? 0;
    const [above = release, below = release] = [releases[index - 1], releases[index + 1]];
    return newestFirst(above, release) <= 0 && newestFirst(release, below) <= 0;
  };
  return [...groupBy(releases, ({ version }) => sortKey(version)).values()].flatMap((group) => {
    const kept = group.find(fits) ?? group[0];
    return group
      .filter((release) => release !== kept)
      .map((release): [Release, string] => {
        const fault = `version ${release.version} has a section at line ${kept?.line} too`;
        // At the top of the file it is the release at hand that is in doubt, and no old one.
        if (release !== releases[0] && !(release === releases[1] && kept === releases[0])) return [release, fault];
        throw new InputError(`${fault}. Merge the two, or correct the version.`, { line: release.line });
      });
  });
}

/**
 * The releases, newest first, each version once and none above package.xml's. An old section that breaks this joins the
 * one above it in the file, which is the first release that surely has its changes.
 */
export function orderedReleases(releases: Release[], { manifest, strict, onWarning }: PackagingOptions): Release[] {
  const [first] = releases;
  if (!first || (isDescending(releases) && (!manifest || compareVersions(first.version, manifest.version) <= 0)))
    return releases;
  const faults = new Map(manifest ? tooHigh(releases, manifest.version) : []);
  for (const [release, fault] of repeated(releases.filter((each) => !faults.has(each)))) faults.set(release, fault);

  const kept: Release[] = [];
  for (const release of releases) {
    const { version, timestamp, line, body } = release;
    const [fault, above] = [faults.get(release), kept.at(-1)];
    if (fault === undefined || !above) {
      kept.push({ ...release, body: [...body] });
      continue;
    }
    if (strict) throw new InputError(`${fault}. Correct the version.`, { line });
    onWarning?.({ message: `${fault}, so its text joins the entry of ${above.version}. Correct the version.`, line });
    const heading = timestamp ? `${version} (${headingForm(timestamp)})` : version;
    for (const block of [...bulletOf(`Listed under ${heading}:`), ...body]) above.body.push(block);
  }
  return kept.sort(newestFirst);
}
