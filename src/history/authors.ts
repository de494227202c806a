/** Tells who made a commit, and which names are one person's. */
import type { Person } from '../changelog/model';
import { readPerson } from '../changelog/people';
import type { Commit } from '../git/log';
import { getOrCreate, mapDefined } from '../text/collections';

export function coAuthorsOf({ message }: Commit): Person[] {
  if (!/co-authored-by:/i.test(message)) return [];
  return [...message.matchAll(/^[ \t]*co-authored-by:(.*)$/gim)].flatMap(([, text = '']) => readPerson(text) ?? []);
}

const BOT_NAME =
  /\[bot\]|[\s_-]bot$|^(?:dependabot|mergify|github[- ]actions?|renovate|pre-commit-ci|coderabbit(?:ai)?|gemini-code-assist)(?:$|-)|^(?:github )?copilot\b|^(?:claude (?:code|opus|sonnet|haiku)|(?:openai )?codex|chatgpt|cursor ?agent|devin ai|aider \()/i;

/** Claude and Devin are also the names of people, so assistants go by their addresses too. */
const BOT_ADDRESS =
  /\[bot\]@|^(?:\d+\+)?copilot@|^noreply@(?:anthropic\.com|openai\.com|aider\.chat)$|^(?:cursoragent@cursor\.com|codex@openai\.com|aider@aider\.chat|openhands@all-hands\.dev|amp@ampcode\.com|actions?@github\.com)$/i;

function isBot({ name, email }: Person): boolean {
  return BOT_NAME.test(name) || BOT_ADDRESS.test(email);
}

/** Addresses that many people have, since git or a web site made them up. */
const SHARED_ADDRESS =
  /^(?:[^@]*$|(?:no-?reply|root|user|ubuntu|unknown|none|you|your[\w.-]*)@)|@(?:localhost|.*\(none\))/i;

function keyOf({ name, email }: Person): string {
  return SHARED_ADDRESS.test(email) ? name : email.toLowerCase().replace(/^\d+\+(?=.*@users\.noreply\.)/, '');
}

/** All names of one person. The first is the one to write. */
export type Aliases = string[];

/** Makes a look-up of the people behind a commit. `canonical` applies .mailmap to a co-author, as git has to an author. */
export function authorFinder(
  commits: Iterable<Commit>,
  canonical: (person: Person) => Person,
): (commit: Commit) => Aliases[] {
  const byAddress = new Map<string, Aliases>();
  const byCommit = new Map<Commit, Aliases[]>();
  const namesOf = (person: Person): Aliases => {
    const names = getOrCreate(byAddress, keyOf(person), (): Aliases => []);
    if (names.includes(person.name)) return names;
    // The newest name wins, but a full name before a handle.
    if (person.name.includes(' ') && !names[0]?.includes(' ')) names.unshift(person.name);
    else names.push(person.name);
    return names;
  };
  // Most commits are by someone who was met before.
  const met = new Map<string, Aliases | undefined>();
  const aliasesOf = (person: Person): Aliases | undefined =>
    getOrCreate(met, `${person.name}\n${person.email}`, () =>
      person.name === '' || isBot(person) ? undefined : namesOf(person),
    );
  for (const commit of commits)
    byCommit.set(commit, mapDefined([commit.author, ...coAuthorsOf(commit).map(canonical)], aliasesOf));
  return (commit) => byCommit.get(commit) ?? [];
}
