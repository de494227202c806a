/** Reads whom a draft credits for each commit. */
import { readCommitsWithNumbers, readMailmap, type Commit } from '../../git/log';
import { isBot, makeAuthorLookup, parseCoAuthors } from '../../history/authors';
import { originalTitle } from '../../history/duplicates';
import type { Graph } from '../../history/graph';
import type { Repository } from '../../history/load/repository';
import { pullRequestNumbers } from '../../history/messages';
import { groupBy } from '../../text/collections';
import type { BulletOptions } from '../bullets';

function isByBotsOnly(commit: Commit): boolean {
  return isBot(commit.author) && parseCoAuthors(commit).every(isBot);
}

/** A bot's backport "Subject (#7) (#8)" can name no person. Its original is "Subject (#7)", mostly on another branch. */
async function readOriginals(root: string, commits: Commit[]): Promise<Map<Commit, Commit>> {
  const backports = commits.filter((commit) => isByBotsOnly(commit) && pullRequestNumbers(commit).length > 1);
  if (backports.length === 0) return new Map();
  const listEarlierNumbers = (commit: Commit): string[] => pullRequestNumbers(commit).slice(0, -1);
  const found = await readCommitsWithNumbers(root, [...new Set(backports.flatMap(listEarlierNumbers))]);
  const byTitle = groupBy(
    found.filter((commit) => !isByBotsOnly(commit)),
    originalTitle,
  );
  return new Map(
    backports.flatMap((backport) => {
      const isOriginal = (commit: Commit): boolean =>
        listEarlierNumbers(backport).includes(pullRequestNumbers(commit).at(-1) ?? '');
      const original = byTitle.get(originalTitle(backport))?.findLast(isOriginal);
      return original ? [[backport, original]] : [];
    }),
  );
}

/** `drafted` has the commits that get an entry. */
export async function readAuthorFinder(
  repository: Repository,
  graph: Graph,
  drafted: Commit[],
): Promise<BulletOptions['findAuthors']> {
  const originals = await readOriginals(repository.root, drafted);
  const commits = [...graph.history.commits.values(), ...originals.values()];
  const findAuthors = makeAuthorLookup(commits, readMailmap(repository.root, commits.flatMap(parseCoAuthors)));
  return (commit) => findAuthors(originals.get(commit) ?? commit);
}
