/** What the rules know in addition to the text of the file that they check. */
import type { Layout } from '../changelog/layout';
import type { Manifest } from '../manifest/model';
import type { ManifestSource } from '../manifest/parse';
import type { Decoded } from '../text/encoding';

/** What the rules know about the rest of a package's repository. Only packages that are being checked count. */
export interface Neighbours {
  /** The manifest of a package that has the most common version in the repository. */
  majorityManifest?: Manifest;
  /** All packages, by name. */
  siblings?: ReadonlyMap<string, ManifestSource>;
  /** The path of an earlier package.xml with the same name in it. */
  duplicatePath?: string;
  /** For a package with no changelog: the path of one in a folder above it. */
  changelogAbove?: string;
}

/** A copy of the package's version, in another file, that differs from the version in package.xml. */
export interface StaleVersion {
  path: string;
  line: number;
  value: string;
}

/** Facts that come from files other than the package's package.xml and changelog. */
export interface OutsideFacts extends Neighbours {
  staleVersions?: StaleVersion[];
}

/** What the rules for package.xml know about a package. */
export interface ManifestFacts extends ManifestSource, OutsideFacts {
  decoded?: Decoded;
  hasChangelog: boolean;
  /** A file beside the manifest that looks like a changelog under another name. */
  misnamed?: string;
  change?: ChangeSinceBase;
}

/** How a package differs from the revision that `--since` names. */
export interface ChangeSinceBase {
  /** The changelog at that revision. */
  before: Layout | undefined;
  /** `--require-entry` was given, and the package has a change that `generate` would not leave out. */
  needsEntry: boolean;
}

export interface ChangelogFacts {
  manifest?: Manifest;
  /** How the file's bytes were read, if the text comes from a file. */
  decoded?: Decoded;
  change?: ChangeSinceBase;
  /** Set when the rules run to collect the caveats of a conversion, and not for `check`. */
  converting?: true;
  /** Set in the pre-commit hook and the Action, which must let through what `rep132 tag` writes. */
  allowsStamp?: boolean;
  /** Seconds since 1970. */
  now: number;
}
