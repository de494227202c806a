/** Runs the rules on the files of a package. */
import { now } from '../../host/clock';
import { InputError, unlessError } from '../../text/errors';
import type { VersionFilesConfig } from '../../version-files/pattern';
import type { Package } from '../../workspace/package';
import type { OutsideFacts, SinceBase } from '../facts';
import type { RuleSettings } from '../finding';
import type { Revision } from '../new-findings';
import { checkLayout, checkManifest, unreadable } from '../run';

/** A package to check, with the severities that its config gives. */
export interface CheckedPackage extends Package {
  settings: RuleSettings;
  config?: VersionFilesConfig;
}

export function checkPackage(
  { files, settings, manifest }: CheckedPackage,
  changelog: ReturnType<Package['readChangelog']>,
  outside?: OutsideFacts,
  change?: SinceBase,
): Revision {
  const source = unlessError(manifest);
  const { decoded, layout } = unlessError(changelog) ?? {};
  const facts = { manifest: source?.manifest, decoded, change, now: now() };
  const findings = [
    layout ? checkLayout(files.changelog ?? '', layout, facts, { settings }) : [],
    changelog instanceof InputError ? unreadable(files.changelog ?? '', changelog, settings) : [],
    source
      ? checkManifest(
          files.manifest ?? '',
          { ...source, ...outside, hasChangelog: !!changelog, misnamed: files.misnamed, change },
          { settings },
        )
      : [],
    manifest instanceof InputError ? unreadable(files.manifest ?? '', manifest, settings) : [],
  ].flat();
  return { findings, layout };
}
