import type { Manifest } from '../manifest/model';
import type { ManifestSource } from '../manifest/parse';
import type { SinceBase } from './rule';

/** What the rules on package.xml know of a package. */
export interface ManifestFacts extends ManifestSource {
  hasChangelog: boolean;
  /** A file beside the manifest that looks like a changelog under another name. */
  misnamed?: string;
  /** A package of the same repository that has the version most of them have. */
  peer?: Manifest;
  change?: SinceBase;
}
