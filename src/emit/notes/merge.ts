/** Merges the sections that several packages have for one release. */
import type { Content } from '../../changelog/model';
import { parseContributorsBullet } from '../../changelog/people';
import { bullets, joinedParagraph, text } from '../../changelog/spans';
import { getOrCreate, groupBy } from '../../text/collections';
import { compareText } from '../../text/strings';

/** The changes that exactly these packages share. */
export interface Group {
  packages: string[];
  body: Content[];
}

interface SharedChange {
  isBullet: boolean;
  body: Content[];
  packages: Set<string>;
}

/** Each bullet is one change, and so is each other block. */
function splitChanges(body: Content[]): Omit<SharedChange, 'packages'>[] {
  return body.flatMap((block): Omit<SharedChange, 'packages'>[] => {
    if (block.type === 'transition') return [];
    if (block.type !== 'list' || block.ordered) return [{ isBullet: false, body: [block] }];
    return block.items.filter((item) => item.body.length > 0).map((item) => ({ isBullet: true, body: item.body }));
  });
}

function hasLink(body: Content[]): boolean {
  return body.some((block) => block.type === 'paragraph' && block.spans.some(({ type }) => type === 'link'));
}

/**
 * Returns the names if the change is a list of contributors. A list with links counts as a change, so that the links
 * are kept.
 */
function mergeableNames(change: Content[]): string[] | undefined {
  return hasLink(change) ? undefined : parseContributorsBullet(change);
}

export function hasChanges(body: Content[]): boolean {
  return splitChanges(body).some((change) => !mergeableNames(change.body));
}

function joinChanges(changes: Omit<SharedChange, 'packages'>[]): Content[] {
  const body: Content[] = [];
  for (const change of changes) {
    const last = body.at(-1);
    if (!change.isBullet) body.push(...change.body);
    else if (last?.type === 'list' && !last.ordered) last.items.push({ marker: '*', body: change.body });
    else body.push(bullets([change.body]));
  }
  return body;
}

/** Puts a remark at the end of the first paragraph of a bullet, or else above the change. */
function withRemark(change: Omit<SharedChange, 'packages'>, remark: string): Omit<SharedChange, 'packages'> {
  const [first, ...rest] = change.body;
  if (first?.type !== 'paragraph')
    return { ...change, body: [joinedParagraph([text(`In ${remark}:`)]), ...change.body] };
  return { ...change, body: [joinedParagraph([...first.spans, text(` (${remark})`)]), ...rest] };
}

/** The changes below one heading: the name of a package, or that for all which several packages share. */
export interface HeadedChanges {
  heading: string;
  body: Content[];
}

type ListNames = (names: string[]) => string;

function describePackages(some: string[], all: string[], listNames: ListNames): string {
  const inGroup = new Set(some);
  const others = all.filter((name) => !inGroup.has(name));
  if (others.length === 0) return `all ${all.length} packages`;
  return some.length > 3 * others.length ? `all packages except ${listNames(others)}` : listNames(some);
}

/** Names a package in one heading only. `all` has the names of all packages that the reader knows of. */
export function arrangeUnderHeadings(
  groups: Group[],
  all: string[],
  listNames: ListNames = (names) => names.join(', '),
): HeadedChanges[] {
  const own = groups.flatMap(({ packages, body }) => (packages.length < 2 ? { heading: packages[0] ?? '', body } : []));
  const shared = groups.filter(({ packages }) => packages.length > 1);
  if (shared.every(({ packages }) => packages.length === all.length))
    return [...own, ...shared.map(({ body }) => ({ heading: `All ${all.length} packages`, body }))];
  const changes = shared.flatMap(({ packages, body }) => {
    const remark = describePackages(packages, all, listNames);
    return splitChanges(body).map((change) => withRemark(change, remark));
  });
  return [...own, { heading: 'Several packages', body: joinChanges(changes) }];
}

/** Lists each change once. The changes of single packages come first, and the most widely shared ones last. */
export function mergeSections<Section>(
  sections: Section[],
  getName: (section: Section) => string,
  getBody: (section: Section) => Content[],
): { groups: Group[]; contributors: string[] } {
  const changes = new Map<string, SharedChange>();
  const contributors = new Set<string>();
  for (const section of sections) {
    const name = getName(section);
    for (const change of splitChanges(getBody(section))) {
      const names = mergeableNames(change.body);
      if (names) {
        for (const person of names) contributors.add(person);
        continue;
      }
      // Changes that differ only in spaces and line breaks are the same change.
      const key = JSON.stringify(change).replace(/(?:\\n| )+/g, ' ');
      getOrCreate(changes, key, () => ({ ...change, packages: new Set<string>() })).packages.add(name);
    }
  }
  const byPackages = groupBy(changes.values(), ({ packages }) => [...packages].join(' '));
  const groups = [...byPackages.values()].map((same) => ({
    packages: [...(same[0]?.packages ?? [])],
    body: joinChanges(same),
  }));
  groups.sort(
    (a, b) => a.packages.length - b.packages.length || compareText(a.packages.join(' '), b.packages.join(' ')),
  );
  return { groups, contributors: [...contributors].sort((a, b) => compareText(a.toLowerCase(), b.toLowerCase())) };
}
