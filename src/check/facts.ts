import type { Layout } from '../changelog/layout';
import type { Manifest } from '../manifest/model';
import type { ManifestSource } from '../manifest/parse';
import type { Decoded } from '../text/encoding';

/** The rest of a package's repository, as far as it is checked. */
export interface Neighbours {
  /** A package that has the version most of them have. */
  peer?: Manifest;
  /** All packages, by name. */
  siblings?: ReadonlyMap<string, ManifestSource>;
  /** The path of an earlier package.xml with the same name in it. */
  twin?: string;
  /** For a package with no changelog: the path of one in a folder above it. */
  changelogAbove?: string;
}

/** The package's version, as another file has it and package.xml does not. */
export interface StaleVersion {
  path: string;
  line: number;
  value: string;
}

/** What is known of a package beyond its package.xml and its changelog. */
export interface OutsideFacts extends Neighbours {
  staleVersions?: StaleVersion[];
}

/** What the rules on package.xml know of a package. */
export interface ManifestFacts extends ManifestSource, OutsideFacts {
  decoded?: Decoded;
  hasChangelog: boolean;
  /** A file beside the manifest that looks like a changelog under another name. */
  misnamed?: string;
  change?: SinceBase;
}

/** How a package differs from the revision that `--since` names. */
export interface SinceBase {
  before: Layout | undefined;
  /** Files other than the changelog changed, and `--require-entry` was given. */
  needsEntry: boolean;
}

export interface ChangelogFacts {
  manifest?: Manifest;
  /** How the file's bytes were read, where the text comes from a file. */
  decoded?: Decoded;
  change?: SinceBase;
  /** The findings are the caveats of a conversion. */
  converting?: true;
  /** Seconds since 1970. */
  now: number;
}
