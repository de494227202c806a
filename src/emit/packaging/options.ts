import type { Person } from '../../changelog/model';
import type { CaveatOptions } from '../../check/caveats';
import type { Manifest } from '../../manifest/model';
import type { Warning } from '../../text/errors';

/** The commit that a snapshot is built from. */
export interface SnapshotCommit {
  /** Seconds since 1970. */
  time: number;
  id: string;
}

/** Options of `renderRpm`, and of `renderDebian`. Without `manifest`, give `name` and `maintainer`. */
export interface PackagingOptions extends CaveatOptions {
  manifest?: Manifest;
  /** The ROS package name. It overrides the manifest's. */
  name?: string;
  /** Signs the entries that name no releaser, in place of the manifest's first maintainer. As text: `Name <name@example.org>`. */
  maintainer?: Person | string;
  /** Who released each version, as in bloom's releaser_history.json. */
  releasers?: Record<string, Person>;
  /** Names the package as bloom does, such as `ros-jazzy-my-pkg`. */
  rosDistro?: string;
  /** The Debian revision or RPM release. Default: 1. */
  increment?: number | string;
  /** The date of the version being packaged, whatever its heading says. */
  date?: string;
  /** Returns the ISO date of a version's tag. It is called only for releases that have no date. */
  tagDate?: (version: string) => string | undefined;
  /** Seconds since 1970. Dates the newest release if it has no date and no tag. */
  sourceDateEpoch?: number;
  /** Seconds since 1970. Used for that release if `sourceDateEpoch` is not given either. Default: the clock. */
  now?: number;
  /** Puts the pending section on top, as a version made from this commit. */
  snapshot?: SnapshotCommit;
  /** Keeps only this many entries from the top. */
  limit?: number;
  /** The text of a Handlebars template to use in place of the built-in one. */
  template?: string;
}

export interface DebianOptions extends PackagingOptions {
  /** Default: `UNRELEASED`. */
  distribution?: string;
  /** Default: `medium`, or `high` with `rosDistro`, as in bloom. */
  urgency?: string;
  /** Versions get no revision. */
  native?: boolean;
}

/** The options that `updateDebian` and `updateSpec` take in addition to those of the format. */
export interface UpdateOptions {
  /** Errors and warnings about the existing text have this as their `file`. Default: `debian/changelog` or `spec`. */
  file?: string;
  onWarning?: (warning: Warning & { file?: string }) => void;
}
