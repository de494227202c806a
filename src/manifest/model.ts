import type { Person } from '../changelog/model';

/** The parts of a package.xml that rep132 uses. */
export interface Manifest {
  format: number;
  name: string;
  version: string;
  /** The `compatibility` attribute of the version (REP 149). */
  compatibility: string | null;
  /** `email` is empty where the attribute is missing. */
  maintainers: Person[];
  /** `type` is `website`, `repository` or `bugtracker`. */
  urls: { type: string; url: string }[];
  buildType: string;
}
