import builtIn from '../../../templates/debian.hbs';
import type { Changelog, Content, Person } from '../../changelog/model';
import { mailDate } from '../../changelog/timestamp';
import { requireConvertible } from '../../check/caveats';
import { memoize } from '../../text/collections';
import { RunError } from '../../text/errors';
import { entriesOf, entryLines, type PackagingEntry } from './entries';
import { checked, incrementOf, limited, packageNameOf, systemNameOf } from './option-values';
import type { DebianOptions } from './options';
import type { PlainStyle } from '../plain';
import { applyTemplate } from '../template';

export interface DebianEntry {
  /** With its revision: `1.2.3-1noble`. */
  version: string;
  upstreamVersion: string;
  date: string;
  epoch: number;
  offsetMinutes: number;
  signer: Person;
  /** Wrapped, indented and safe for dpkg. */
  changes: string;
  body: Content[];
}

export interface DebianContext {
  name: string;
  source: string;
  distribution: string;
  urgency: string;
  entries: DebianEntry[];
}

/** dh_installchangelogs takes any line that starts with `-- ` for a trailer. The indent of two is added later. */
const STYLE: PlainStyle = { bullet: '*', width: 78, unsafe: /^--(?:\s|$)/ };

/** Drops the colon from what would close a Debian or Launchpad bug of that number. The match can span lines. */
function closeNoBugs(text: string): string {
  const colon = /:(?:(?<=closes?:)(?=\s*(?:bug)?#?\s?\d)|(?<=lp:)(?=\s+#\d))/gi;
  return text.replace(colon, (_, at: number) => (/\s/.test(text.charAt(at + 1)) ? '' : ' '));
}

function changesOf(entry: PackagingEntry): string {
  const lines = entryLines(entry, STYLE);
  return closeNoBugs(
    lines.includes('') ? lines.map((line) => line && `  ${line}`).join('\n') : `  ${lines.join('\n  ')}`,
  );
}

/** dpkg reads the signer as a mail address, in which a bare comma would start a second one. */
const quoted = memoize((name: string): string => {
  return /[,;:@\\()[\]]/.test(name.replace(/"[^"\\]*"/g, '')) ? `"${name.replace(/["\\]/g, '\\$&')}"` : name;
});

/** Each entry's time, with a second more where it would equal that of the entry below. lintian wants them apart. */
function distinctEpochs(entries: PackagingEntry[], { snapshot }: DebianOptions): number[] {
  const epochs = entries.map(({ moment }) => moment.epoch);
  for (let index = entries.length - 2; index >= 0; index--) {
    const own = epochs[index] ?? 0;
    const below = epochs[index + 1] ?? 0;
    if (own <= below && own >= (entries[index + 1]?.moment.epoch ?? 0)) epochs[index] = below + 1;
  }
  // A release is dated on its author's calendar, which can be ahead of the next commit.
  if (snapshot) epochs[0] = Math.max(epochs[0] ?? 0, (epochs[1] ?? 0) + 1);
  return epochs;
}

/** A distribution as bloom puts it at the end of a version, where a hyphen would start the revision. */
export function versionSuffixOf(distribution: string): string {
  return distribution === 'UNRELEASED' ? '' : distribution.replaceAll('-', '.');
}

/** What follows the upstream version: `-1`, `-1noble`, and for a native package `noble` or nothing. */
function versionTailOf(options: DebianOptions, suffix: string): string {
  const increment = incrementOf(options);
  if (!options.native) return `-${increment}${suffix}`;
  if (increment === '1') return suffix;
  throw new RunError(
    `a native package has no revision, so it cannot get ${increment}. Leave out --increment, or give --no-native.`,
  );
}

/** `asBloom` ends each version with the distribution. */
export function debianContext(
  changelog: Changelog | null,
  options: DebianOptions,
  asBloom = options.rosDistro !== undefined,
): DebianContext {
  const { rosDistro, distribution = 'UNRELEASED', urgency = rosDistro ? 'high' : 'medium' } = options;
  checked('distribution', distribution, /^[a-zA-Z0-9][a-zA-Z0-9+.-]*$/, 'a code name, such as noble');
  checked('urgency', urgency, /^(?:low|medium|high|emergency|critical)$/, 'low, medium, high, emergency or critical');
  const tail = versionTailOf(options, asBloom ? versionSuffixOf(distribution) : '');
  const name = packageNameOf(changelog, options);
  const entries = entriesOf(changelog, options, [1970, 9999]);
  const epochs = distinctEpochs(entries, options);
  return {
    name,
    source: systemNameOf(name, options).toLowerCase(),
    distribution,
    urgency,
    entries: limited(entries, options).map((entry, index) => {
      const epoch = epochs[index] ?? 0;
      const offsetMinutes = entry.moment.offsetMinutes ?? 0;
      return {
        version: entry.version + tail,
        upstreamVersion: entry.version,
        date: mailDate({ epoch, offsetMinutes }),
        epoch,
        offsetMinutes,
        signer: { name: quoted(entry.signer.name), email: entry.signer.email },
        changes: changesOf(entry),
        body: entry.body,
      };
    }),
  };
}

export function debianText(context: DebianContext, template?: string): string {
  return applyTemplate(template ?? builtIn, context);
}

/** The text of debian/changelog. `changelog` is `null` for a package that has none. */
export function renderDebian(changelog: Changelog | null, options: DebianOptions): string {
  requireConvertible(changelog, 'packaging', options);
  return debianText(debianContext(changelog, options), options.template);
}
