/** The public model. It is plain data, and `rep132 parse` prints it as it is. */

export interface Timestamp {
  /** ISO 8601, with only the parts that were written: `2024-01-10`, or `2024-01-10T06:35+09:00`. */
  iso: string;
  precision: 'day' | 'minute' | 'second';
  /** Minutes east of UTC; `null` if no offset was written, which means UTC. */
  offsetMinutes: number | null;
  /** Seconds since 1970. */
  epoch: number;
}

export interface Person {
  name: string;
  email: string;
}

/** A piece of a paragraph. A line feed in `text` is where the author broke the line. */
export type Span =
  | { type: 'text' | 'emphasis' | 'strong' | 'literal' | 'interpreted'; text: string }
  | { type: 'link'; text: string; url: string };

export interface ListItem {
  /** `*` for any bullet, else the enumerator, such as `2.` or `(b)`. */
  marker: string;
  body: Content[];
}

export type Content =
  | { type: 'paragraph'; spans: Span[] }
  | { type: 'list'; ordered: boolean; items: ListItem[] }
  | { type: 'verbatim'; text: string }
  | { type: 'transition' };

export interface ChangelogSection {
  /** The line of its heading, counted from 1. */
  line: number;
  endLine: number;
  body: Content[];
  /** The names in its `Contributors:` bullet. */
  contributors: string[];
}

export interface Release extends ChangelogSection {
  version: string;
  /** `null` if the heading has none, or one that is impossible, or ambiguous even with the other dates of the file. */
  timestamp: Timestamp | null;
  /** From its `Released by: Name <email>` bullet. */
  releasedBy: Person | null;
}

export interface Pending extends ChangelogSection {
  /** The version of `X.Y.Z (forthcoming)`. */
  version: string | null;
}

/** A finding that shows that the model may differ from what the author meant, such as a mistyped release heading. */
export interface Caveat {
  rule: string;
  line: number;
  message: string;
}

export interface Changelog {
  /** The name in the title `Changelog for package NAME`. */
  package: string | null;
  pending: Pending | null;
  /** In the order of the file. */
  releases: Release[];
  /** Present only if there is at least one. The renderers print them as warnings. */
  caveats?: Caveat[];
}
