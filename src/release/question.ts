/** What the user sees before a release starts: its entries, its version and tag, and where it is pushed. */
import type { Content } from '../changelog/model';
import { bareText, bullets, joinedParagraph, text } from '../changelog/spans';
import { countEntries, listEntries } from '../draft/pending';
import { mergeSections } from '../emit/notes/merge';
import { plainLines } from '../emit/plain';
import type { Destination } from '../git/write';
import { shortId } from '../history/commits';
import type { Message } from '../text/errors';
import { nameFirstFew, plural } from '../text/strings';
import { makesCommit, makesTag, type PlanWithWork } from './plan';
import { findReleaseSection, releasedContent } from './stamp';

const SCREEN_WIDTH = 80;
/** With the lines below them, the entries fit a small terminal. */
const MOST_LINES_OF_ENTRIES = 18;

/** An entry, laid out for the screen. The first entry of a group has the names of its packages above it. */
type EntryLines = string[];

/** A link's address would take most of the room, so only its text is shown. */
function withoutAddresses(block: Content): Content {
  if (block.type === 'paragraph') return joinedParagraph([text(bareText(block.spans).replaceAll('\n', ' '))]);
  if (block.type !== 'list') return block;
  return { ...block, items: block.items.map((item) => ({ ...item, body: item.body.map(withoutAddresses) })) };
}

function wrap(block: Content, indent: string): string[] {
  return plainLines([block], { bullet: '*', width: SCREEN_WIDTH - indent.length }).map((line) => indent + line);
}

function describePackages(names: string[], total: number): string[] {
  const heading = names.length === total && total > 1 ? `All ${total} packages` : nameFirstFew(names);
  return wrap(joinedParagraph([text(`${heading}:`)]), '');
}

/** Each entry once, in groups by the packages that have it. */
function layOutEntries(plan: PlanWithWork): EntryLines[] {
  const { packages, version } = plan;
  // In a release that is committed already, a pending section is for the next one.
  const released = packages.filter(({ layout }) => makesCommit(plan) || findReleaseSection(layout, version));
  const { groups } = mergeSections(
    released,
    ({ manifest }) => manifest.name,
    ({ layout }) => [bullets(listEntries(releasedContent(layout, version)))],
  );
  return groups.flatMap((group) =>
    listEntries(group.body).map((entry, index) => [
      ...(index === 0 ? describePackages(group.packages, packages.length) : []),
      ...wrap(withoutAddresses(bullets([entry])), '  '),
    ]),
  );
}

function cutToScreen(entries: EntryLines[], howToSeeAll: string): string[] {
  const lines: string[] = [];
  for (const [index, entry] of entries.entries()) {
    if (lines.length + entry.length > MOST_LINES_OF_ENTRIES) {
      const shown = index === 0 ? entry.slice(0, MOST_LINES_OF_ENTRIES) : lines;
      return [...shown, `... and ${entries.length - index} more. ${howToSeeAll}`];
    }
    lines.push(...entry);
  }
  return lines;
}

function describeRelease({ packages, previousVersion, version }: PlanWithWork, entryCount: number): string {
  const from = previousVersion === undefined || previousVersion === version ? 'as' : `from ${previousVersion} to`;
  const entries = `${entryCount} ${entryCount === 1 ? 'entry' : 'entries'}`;
  return `${plural(packages.length, 'package')} ${from} ${version}, with ${entries}`;
}

function describeTag(plan: PlanWithWork): string {
  if (plan.kind === 'commit') return 'none, until the pull request is merged';
  if (plan.kind === 'delete-tag') return `${plan.tag} is deleted. It was never pushed`;
  const kind = plan.newTag && plan.newTag.kind !== 'lightweight' ? ` (${plan.newTag.kind})` : '';
  const commit = plan.kind === 'tag-existing' ? `the commit ${shortId(plan.commitToTag)}` : 'the release commit';
  return `${plan.tag}${kind}, on ${commit}`;
}

function describePush(destination: Destination | undefined, urls: string[]): string[] {
  if (!destination) return ['nothing'];
  const branch = destination.ref === undefined ? '' : ` and the branch ${destination.ref.replace('refs/heads/', '')}`;
  return [`the tag${branch}, to ${destination.remote}`, ...urls];
}

function formatRow(label: string, lines: string[]): string[] {
  return lines.map((line, index) => (index === 0 ? `${label}:` : '').padEnd(10) + line);
}

export interface QuestionFacts {
  /** The URLs of the remote that the release is pushed to. */
  pushUrls: string[];
  /** The messages of the plan. Its warnings are counted, since the entries can move them off the screen. */
  messages: Message[];
  /** Whether the user can answer `e`. */
  offersEdit: boolean;
  /** Further lines, to stand directly above the question. */
  remarks: string[];
}

/** Deleting a package's last entry in the editor can leave its list of contributors behind. */
function describeSectionsWithOnlyContributors({ packages, version }: PlanWithWork): string[] {
  const names = packages.flatMap(({ layout, manifest }) => {
    const content = releasedContent(layout, version);
    return content.length > 0 && countEntries(content) === 0 ? [manifest.name] : [];
  });
  return names.length > 0 ? [`Only contributors, and no entry: ${nameFirstFew(names)}.`] : [];
}

export function countPackagesWithoutEntry(plan: PlanWithWork): number {
  return plan.kind === 'delete-tag' ? 0 : plan.packagesWithoutEntry;
}

/** The entries come first, so that the version and the push stay on the screen, next to the question. */
export function formatQuestion(plan: PlanWithWork, facts: QuestionFacts): string {
  const { pushUrls, messages, offersEdit, remarks } = facts;
  const entries = layOutEntries(plan);
  const howToSeeAll = makesCommit(plan) ? '--dry-run shows the changes.' : 'The changelogs have them all.';
  const warningCount = messages.filter(({ severity }) => severity === 'warning').length;
  const withoutEntry = countPackagesWithoutEntry(plan);
  return [
    '',
    ...(entries.length > 0 ? [...cutToScreen(entries, offersEdit ? 'Answer e to see all.' : howToSeeAll), ''] : []),
    ...formatRow('Release', [describeRelease(plan, entries.length)]),
    ...formatRow('Tag', [describeTag(plan)]),
    ...formatRow('Push', describePush(makesTag(plan) ? plan.push : undefined, pushUrls)),
    ...formatRow('Warnings', warningCount > 0 ? [`${warningCount}, see above`] : []),
    ...remarks,
    ...(makesCommit(plan) ? describeSectionsWithOnlyContributors(plan) : []),
    ...(withoutEntry > 0 ? [`${plural(withoutEntry, 'package')} will have no entry.`] : []),
    offersEdit ? 'Go on? (e edits the entries)' : 'Go on?',
  ].join('\n');
}
