/** Finds who made a commit, and which names belong to the same person. */
import type { Person } from '../changelog/model';
import { parsePerson } from '../changelog/people';
import type { Commit } from '../git/log';
import { getOrCreate, mapDefined } from '../text/collections';

/** The people in the `Co-authored-by:` lines of a commit. */
export function parseCoAuthors({ message }: Commit): Person[] {
  if (!/co-authored-by:/i.test(message)) return [];
  return [...message.matchAll(/^[ \t]*co-authored-by:(.*)$/gim)].flatMap(([, text = '']) => parsePerson(text) ?? []);
}

const BOT_NAME =
  /\[bot\]|[\s_-]bot$|^(?:dependabot|mergify|github[- ]actions?|renovate|pre-commit-ci|coderabbit(?:ai)?|gemini-code-assist)(?:$|-)|^(?:github )?copilot\b|^(?:claude (?:code|opus|sonnet|haiku)|(?:openai )?codex|chatgpt|cursor ?agent|devin ai|aider \()/i;

/** Claude and Devin are also the names of people, so coding assistants are also recognised by their addresses. */
const BOT_ADDRESS =
  /\[bot\]@|^(?:\d+\+)?copilot@|^noreply@(?:anthropic\.com|openai\.com|aider\.chat)$|^(?:cursoragent@cursor\.com|codex@openai\.com|aider@aider\.chat|openhands@all-hands\.dev|amp@ampcode\.com|actions?@github\.com)$/i;

export function isBot({ name, email }: Person): boolean {
  return BOT_NAME.test(name) || BOT_ADDRESS.test(email);
}

/** Addresses that many people have, because git or a web site made them up. */
const SHARED_ADDRESS =
  /^(?:[^@]*$|(?:no-?reply|root|user|ubuntu|unknown|none|you|your[\w.-]*)@)|@(?:localhost|.*\(none\))/i;

/** Two authors with the same key are one person. GitHub's private addresses come with and without a number in front. */
function personKey({ name, email }: Person): string {
  if (SHARED_ADDRESS.test(email)) return name;
  return email.toLowerCase().replace(/^\d+\+(?=.*@users\.noreply\.)/, '');
}

/** All names of one person. The first is the one to write. */
export type Aliases = string[];

/** Names are added newest first, and the newest stays in front. Only a full name goes before a user name. */
function addAlias(aliases: Aliases, name: string): void {
  if (aliases.includes(name)) return;
  if (name.includes(' ') && !aliases[0]?.includes(' ')) aliases.unshift(name);
  else aliases.push(name);
}

/**
 * Makes a look-up of the author and co-authors of each of `commits`, without bots. git has applied .mailmap to the
 * authors already, and `applyMailmap` does that for a co-author.
 */
export function makeAuthorLookup(
  commits: Iterable<Commit>,
  applyMailmap: (person: Person) => Person,
): (commit: Commit) => Aliases[] {
  const aliasesByKey = new Map<string, Aliases>();
  const register = (person: Person): Aliases | undefined => {
    if (person.name === '' || isBot(person)) return undefined;
    const aliases = getOrCreate(aliasesByKey, personKey(person), (): Aliases => []);
    addAlias(aliases, person.name);
    return aliases;
  };
  // Most commits are by someone who was seen before, so the patterns above run once for each name and address.
  const registered = new Map<string, Aliases | undefined>();
  const registerOnce = (person: Person): Aliases | undefined =>
    getOrCreate(registered, `${person.name}\n${person.email}`, () => register(person));

  const peopleByCommit = new Map<Commit, Aliases[]>();
  for (const commit of commits)
    peopleByCommit.set(commit, mapDefined([commit.author, ...parseCoAuthors(commit).map(applyMailmap)], registerOnce));
  return (commit) => peopleByCommit.get(commit) ?? [];
}
