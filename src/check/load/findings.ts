/** Runs the rules on the files of a package. */
import { now } from '../../host/clock';
import { InputError, unlessError } from '../../text/errors';
import type { VersionFilesConfig } from '../../version-files/pattern';
import type { Package } from '../../workspace/package';
import type { OutsideFacts, ChangeSinceBase } from '../facts';
import type { RuleSettings } from '../finding';
import { checkWithFixable } from '../fixable';
import type { Revision } from '../new-findings';
import { checkManifest, reportUnreadableFile } from '../run';

/** A package to check, with the severities that its config gives. */
export interface CheckedPackage extends Package {
  settings: RuleSettings;
  config?: VersionFilesConfig;
  /** See `ChangelogFacts`. */
  allowsStamp?: boolean;
}

export function checkPackage(
  { files, settings, manifest, allowsStamp }: CheckedPackage,
  changelog: ReturnType<Package['readChangelog']>,
  outside?: OutsideFacts,
  change?: ChangeSinceBase,
): Revision {
  const source = unlessError(manifest);
  const { decoded, layout } = unlessError(changelog) ?? {};
  const changelogPath = files.changelog ?? '';
  const manifestPath = files.manifest ?? '';
  const changelogFacts = { manifest: source?.manifest, decoded, change, allowsStamp, now: now() };
  const manifestFacts = source && {
    ...source,
    ...outside,
    hasChangelog: !!changelog,
    misnamed: files.misnamed,
    change,
  };
  const findings = [
    layout ? checkWithFixable(changelogPath, layout, changelogFacts, settings) : [],
    changelog instanceof InputError ? reportUnreadableFile(changelogPath, changelog, settings) : [],
    manifestFacts ? checkManifest(manifestPath, manifestFacts, { settings }) : [],
    manifest instanceof InputError ? reportUnreadableFile(manifestPath, manifest, settings) : [],
  ].flat();
  return { findings, layout };
}
