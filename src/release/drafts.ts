/** Turns commits into bullets. */
import { contentFromText } from '../changelog/from-text';
import type { Content, Person, Span } from '../changelog/model';
import { paragraphOf } from '../changelog/spans';
import { groupBy } from '../text/collections';
import type { Commit } from '../history/commits';
import { coAuthorsOf, isBot, isReleaseCommit, mergeMessage, readMessage } from '../history/messages';

/** One change, for one bullet. */
export interface Draft {
  /** The commit that decides which release it is in. */
  id: string;
  body: Content[];
  authors: string[];
}

export interface DraftOptions {
  fullMessages?: boolean;
  skipContributors?: boolean;
  /** For `--only-merges`: the merge that brought each commit. */
  merges?: Map<string, Commit>;
  /** Applies .mailmap to a co-author. */
  canonical(person: Person): Person;
  link(text: string): Span[];
}

/** One draft for each commit or, with `merges`, for each merge that brought any of them. */
export function draftsOf(
  commits: Commit[],
  { fullMessages, skipContributors, merges, canonical, link }: DraftOptions,
): Draft[] {
  return [...groupBy(commits, (commit) => (merges ? merges.get(commit.id) : commit))].flatMap(([source, own]) => {
    if (!source) return [];
    const message = merges ? mergeMessage(source) : readMessage(source.message);
    if (message.subject === '' || isReleaseCommit(message)) return [];
    const people = skipContributors
      ? []
      : own.flatMap((commit) => [commit.author, ...coAuthorsOf(commit).map(canonical)]);
    const body = [paragraphOf(link(message.subject)), ...(fullMessages ? contentFromText(message.body, link) : [])];
    return [
      {
        id: source.id,
        body,
        authors: people.filter((person) => person.name !== '' && !isBot(person)).map(({ name }) => name),
      },
    ];
  });
}
