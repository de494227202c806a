import builtIn from '../../../templates/debian.hbs';
import type { Changelog, Content, Person } from '../../changelog/model';
import { formatMailDate } from '../../changelog/timestamp';
import { requireConvertible } from '../../check/caveats';
import { memoize } from '../../text/collections';
import { distributionSuffix, textBeforeDistribution } from './bloom-version';
import { collectEntries, entryLines, type PackagingEntry } from './entries';
import {
  requireValidOptions,
  chooseIncrement,
  applyLimit,
  choosePackageName,
  systemPackageName,
} from './option-values';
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

/**
 * Removes the colon from `Closes: #12` and `LP: #12`, which would close the Debian or Launchpad bug with that
 * number. The number can be on the next line.
 */
function disableBugClosing(text: string): string {
  const colon = /:(?:(?<=closes?:)(?=\s*(?:bug)?#?\s?\d)|(?<=lp:)(?=\s+#\d))/gi;
  return text.replace(colon, (_, at: number) => (/\s/.test(text.charAt(at + 1)) ? '' : ' '));
}

function formatChanges(entry: PackagingEntry): string {
  const lines = entryLines(entry, STYLE);
  return disableBugClosing(
    lines.includes('') ? lines.map((line) => line && `  ${line}`).join('\n') : `  ${lines.join('\n  ')}`,
  );
}

/** Quotes a name where needed. dpkg reads the signer as a mail address, in which a bare comma starts a second one. */
const quoteName = memoize((name: string): string => {
  return /[,;:@\\()[\]]/.test(name.replace(/"[^"\\]*"/g, '')) ? `"${name.replace(/["\\]/g, '\\$&')}"` : name;
});

/**
 * Returns the time of each entry. lintian rejects equal times, so an entry that would not be later than the one
 * below it gets one second more.
 */
function distinctEpochs(entries: PackagingEntry[], { snapshot }: DebianOptions): number[] {
  const epochs = entries.map(({ moment }) => moment.epoch);
  for (let index = entries.length - 2; index >= 0; index--) {
    const epoch = epochs[index] ?? 0;
    const below = epochs[index + 1] ?? 0;
    const belowBeforeChange = entries[index + 1]?.moment.epoch ?? 0;
    if (epoch <= below && epoch >= belowBeforeChange) epochs[index] = below + 1;
  }
  // A release is dated in its author's time zone, so it can seem later than the commit of the snapshot.
  if (snapshot) epochs[0] = Math.max(epochs[0] ?? 0, (epochs[1] ?? 0) + 1);
  return epochs;
}

/** What the versions of a file look like. */
export interface VersionForm {
  /** Whether each version ends with the distribution, as in bloom. */
  hasDistribution: boolean;
  /** The increment that the file has already. It can be any text, so it is not checked as the option is. */
  increment?: string;
}

/** What follows the upstream version: `-1`, `-1noble`, and for a native package `noble` or nothing. */
function versionTail(options: DebianOptions, distribution: string, form: VersionForm): string {
  const suffix = form.hasDistribution ? distributionSuffix(distribution) : '';
  if (options.native) return suffix;
  const increment = form.increment ?? chooseIncrement(options);
  return textBeforeDistribution(increment, distribution) === undefined ? `-${increment}${suffix}` : `-${increment}`;
}

/** Builds the template context. */
export function debianContext(
  changelog: Changelog | null,
  options: DebianOptions,
  form: VersionForm = { hasDistribution: options.rosDistro !== undefined },
): DebianContext {
  const { rosDistro, distribution = 'UNRELEASED', urgency = rosDistro ? 'high' : 'medium' } = options;
  requireValidOptions(options);
  const tail = versionTail(options, distribution, form);
  const name = choosePackageName(changelog, options);
  const entries = collectEntries(changelog, options, [1970, 9999]);
  const epochs = distinctEpochs(entries, options);
  return {
    name,
    source: systemPackageName(name, options).toLowerCase(),
    distribution,
    urgency,
    entries: applyLimit(entries, options).map((entry, index) => {
      const epoch = epochs[index] ?? 0;
      const offsetMinutes = entry.moment.offsetMinutes ?? 0;
      return {
        version: entry.version + tail,
        upstreamVersion: entry.version,
        date: formatMailDate({ epoch, offsetMinutes }),
        epoch,
        offsetMinutes,
        signer: { name: quoteName(entry.signer.name), email: entry.signer.email },
        changes: formatChanges(entry),
        body: entry.body,
      };
    }),
  };
}

export function formatDebian(context: DebianContext, template?: string): string {
  return applyTemplate(template ?? builtIn, context);
}

/** The text of debian/changelog. `changelog` is `null` for a package that has none. */
export function renderDebian(changelog: Changelog | null, options: DebianOptions): string {
  requireConvertible(changelog, 'packaging', options);
  return formatDebian(debianContext(changelog, options), options.template);
}
