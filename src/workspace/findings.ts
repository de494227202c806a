/** Runs the rules on the files of a package. */
import { dirname } from 'node:path';
import type { RuleSettings } from '../check/finding';
import type { SinceBase } from '../check/rule';
import { checkLayout, checkManifest, unreadable } from '../check/run';
import type { Revision } from '../check/since';
import { now } from '../host/clock';
import type { PackageFiles } from '../host/find-packages';
import { absolute, upwardSearch } from '../host/paths';
import type { Manifest } from '../manifest/model';
import { groupBy, mostCommon } from '../text/collections';
import { InputError, readable } from '../text/errors';
import type { Package } from './package';

/** A package to check, with the severities that its config gives. */
export interface CheckedPackage extends Package {
  settings: RuleSettings;
}

/** For each package, one of its repository that has the most common version there. */
export function peersOf(packages: CheckedPackage[]): Map<PackageFiles, Manifest | undefined> {
  const nearest = upwardSearch('.git');
  const peers = new Map<PackageFiles, Manifest | undefined>();
  if (packages.length < 2) return peers;
  for (const group of groupBy(
    packages,
    ({ files }) => nearest(files.folder) ?? dirname(absolute(files.folder)),
  ).values()) {
    const manifests = group.flatMap(({ manifest }) => readable(manifest)?.manifest ?? []);
    const version = mostCommon(manifests.map((manifest) => manifest.version));
    const peer = manifests.find((manifest) => manifest.version === version);
    for (const { files } of group) peers.set(files, peer);
  }
  return peers;
}

export function checkPackage(
  { files, settings, manifest }: CheckedPackage,
  changelog: ReturnType<Package['readChangelog']>,
  peer?: Manifest,
  change?: SinceBase,
): Revision {
  const source = readable(manifest);
  const { decoded, layout } = readable(changelog) ?? {};
  const facts = { manifest: source?.manifest, decoded, change, now: now() };
  const findings = [
    layout ? checkLayout(files.changelog ?? '', layout, facts, { settings }) : [],
    changelog instanceof InputError ? unreadable(files.changelog ?? '', changelog, settings) : [],
    source
      ? checkManifest(
          files.manifest ?? '',
          { ...source, hasChangelog: !!changelog, misnamed: files.misnamed, peer, change },
          { settings },
        )
      : [],
    manifest instanceof InputError ? unreadable(files.manifest ?? '', manifest, settings) : [],
  ].flat();
  return { findings, layout };
}
