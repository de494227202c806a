/** What the user sees before a release starts: its entries, its version and tag, and where it is pushed. */
import type { Content } from '../changelog/model';
import { bareText, bullets, joinedParagraph, text } from '../changelog/spans';
import { countEntries, listEntries } from '../draft/pending';
import { arrangeUnderHeadings, mergeSections } from '../emit/notes/merge';
import { plainLines } from '../emit/plain';
import { shortId } from '../history/commits';
import type { Message } from '../text/errors';
import { nameFirstFew, plural } from '../text/strings';
import { wrapWords } from '../text/wrap-words';
import { branchName } from './choose/destination';
import { findCommonVersion } from './choose/version';
import { listReleasedPackages } from './entries';
import type { CommitFacts } from './facts';
import type { Steps } from './plan';
import { releasedContent } from './stamp';
import { findPreviousTags } from './tags';

const SCREEN_WIDTH = 80;
const LABEL_WIDTH = 10;
/** With the lines below them, the entries fit a small terminal. */
const MOST_LINES_OF_ENTRIES = 18;

/** An entry, laid out for the screen. The first entry below a heading has that heading above it. */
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

/** Each entry once, below its package, or below the last heading if several packages have it. */
function layOutEntries(facts: CommitFacts, allNames: string[]): EntryLines[] {
  const { groups } = mergeSections(
    listReleasedPackages(facts),
    ({ manifest }) => manifest.name,
    ({ layout }) => [bullets(listEntries(releasedContent(layout, facts.version)))],
  );
  return arrangeUnderHeadings(groups, allNames, nameFirstFew).flatMap(({ heading, body }) =>
    listEntries(body).map((entry, index) => [
      ...(index === 0 ? [`${heading}:`] : []),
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

function describeRelease(facts: CommitFacts, packageCount: number, entryCount: number): string {
  const { route, packages, version } = facts;
  const previous = route.kind === 'new' ? findCommonVersion(packages) : findPreviousTags(facts)[0]?.version;
  const from = previous === undefined || previous === version ? 'as' : `from ${previous} to`;
  const entries = `${entryCount} ${entryCount === 1 ? 'entry' : 'entries'}`;
  return `${plural(packageCount, 'package')} ${from} ${version}, with ${entries}`;
}

function describeNewChangelogs({ newCommit, released }: CommitFacts): string[] {
  const names = released.flatMap(({ manifest, gitPaths }) =>
    newCommit?.created.includes(gitPaths.changelog) ? manifest.name : [],
  );
  const list = `CHANGELOG.rst in ${names.length > 3 ? `${names.length} packages: ` : ''}${nameFirstFew(names)}`;
  return names.length > 0 ? wrapWords(list, SCREEN_WIDTH - LABEL_WIDTH, '').split('\n') : [];
}

function describeTag({ facts: { route, existing, tag }, newTag, tagToDelete }: Steps): string {
  if (tagToDelete) return `${tagToDelete} is deleted. It was never pushed`;
  if (route.upTo === 'commit') return 'none, until the pull request is merged';
  const kind = newTag && newTag.kind !== 'lightweight' ? ` (${newTag.kind})` : '';
  return `${tag}${kind}, on ${existing ? `the commit ${shortId(existing.commit)}` : 'the release commit'}`;
}

function describePush({ push }: CommitFacts): string[] {
  if (!push) return ['nothing'];
  const branch = push.ref === undefined ? '' : ` and the branch ${branchName(push.ref)}`;
  return [`the tag${branch}, to ${push.remote}`, ...push.urlsToShow];
}

function formatRow(label: string, lines: string[]): string[] {
  return lines.map((line, index) => (index === 0 ? `${label}:` : '').padEnd(LABEL_WIDTH) + line);
}

interface Surroundings {
  /** The messages of the plan. Its warnings are counted, since the entries can move them off the screen. */
  messages: Message[];
  /** Whether the user can answer `e`. */
  offersEdit: boolean;
  /** Further lines, to stand directly above the question. */
  remarks: string[];
}

/** Deleting a package's last entry in the editor can leave its list of contributors behind. */
function describeSectionsWithOnlyContributors({ released, version }: CommitFacts): string[] {
  const names = released.flatMap(({ layout, manifest }) => {
    const content = releasedContent(layout, version);
    return content.length > 0 && countEntries(content) === 0 ? [manifest.name] : [];
  });
  return names.length > 0 ? [`Only contributors, and no entry: ${nameFirstFew(names)}.`] : [];
}

/** The entries come first, so that the version and the push stay on the screen, next to the question. */
export function formatQuestion(steps: Steps, { messages, offersEdit, remarks }: Surroundings): string {
  const { facts, packagesWithoutEntry } = steps;
  const names = (facts.existing?.packages ?? facts.released).map(({ manifest }) => manifest.name);
  const entries = layOutEntries(facts, names);
  const howToSeeAll = facts.newCommit ? '--dry-run shows the changes.' : 'The changelogs have them all.';
  const warningCount = new Set(messages.flatMap(({ severity, message }) => (severity === 'warning' ? message : [])))
    .size;
  return [
    '',
    ...(entries.length > 0 ? [...cutToScreen(entries, offersEdit ? 'Answer e to see all.' : howToSeeAll), ''] : []),
    ...formatRow('Release', [describeRelease(facts, names.length, entries.length)]),
    ...formatRow('Creates', describeNewChangelogs(facts)),
    ...formatRow('Tag', [describeTag(steps)]),
    ...formatRow('Push', describePush(facts)),
    ...formatRow('Warnings', warningCount > 0 ? [`${warningCount}, see above`] : []),
    ...remarks,
    ...(facts.newCommit ? describeSectionsWithOnlyContributors(facts) : []),
    ...(packagesWithoutEntry > 0 ? [`${plural(packagesWithoutEntry, 'package')} will have no entry.`] : []),
    offersEdit ? 'Go on? (e edits the entries)' : 'Go on?',
  ].join('\n');
}
