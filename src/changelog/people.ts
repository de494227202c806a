import { mapDefined } from '../text/collections';
import { collapseWhitespace } from '../text/strings';
import type { Content, Person } from './model';
import { bareText } from './spans';

export const CONTRIBUTORS = 'Contributors:';

/** Parses `Name <email>`. The name may be in double quotes. */
export function parsePerson(text: string): Person | undefined {
  const [, name, email] = /^([^<>]+)<(?:mailto:)?([^<>]+)>\.?$/.exec(collapseWhitespace(text)) ?? [];
  if (name === undefined || email === undefined) return undefined;
  const quoted = /^"((?:[^"\\]|\\.)*)"$/.exec(name.trim())?.[1];
  return { name: quoted?.replace(/\\(.)/g, '$1') ?? name.trim(), email: email.trim() };
}

/** Whether an address is one that `ros2 pkg create` or the machine has made up, such as `mia@todo.todo` or `root@localhost`. */
export function hasPlaceholderAddress({ email }: Person): boolean {
  return /@(?:todo\.todo|[^.@]*)$|\.localdomain$/i.test(email);
}

/** Why a person cannot sign a Debian or RPM entry, or `undefined` if they can. */
export function signingProblem({ name, email }: Person): string | undefined {
  if (name === '') return 'has no name';
  // eslint-disable-next-line no-control-regex
  if (/[<>\0-\x1f\x7f-\x9f\u2028\u2029]/.test(name)) return 'has "<", ">" or a control character in the name';
  if (name.split('"').length % 2 === 0) return 'has an unpaired quotation mark in the name';
  if (email === '') return 'has no e-mail address';
  // eslint-disable-next-line no-control-regex
  return /^[^\s<>@,"\0-\x1f\x7f-\x9f]+@[^\s<>@,"\0-\x1f\x7f-\x9f]+$/.test(email)
    ? undefined
    : 'has no valid e-mail address';
}

const CONTRIBUTORS_LABEL = /^contributors:/i;
const RELEASER_LABEL = /^released by:/i;

/** What follows `label` in a bullet or paragraph that holds nothing else. */
function labelledText(change: Content[], label: RegExp): string | undefined {
  const only = change[0];
  if (change.length !== 1 || only?.type !== 'paragraph' || !label.test(only.spans[0]?.text ?? '')) return undefined;
  return bareText(only.spans).replace(label, '');
}

/** The text after `label` in each bullet of a section, and in each block outside a list, that starts with it. */
function labelledTexts(body: Content[], label: RegExp): string[] {
  const texts: string[] = [];
  const note = (change: Content[]): void => {
    const text = labelledText(change, label);
    if (text !== undefined) texts.push(text);
  };
  body.forEach((block) => (block.type === 'list' ? block.items.forEach((item) => note(item.body)) : note([block])));
  return texts;
}

function parseNames(list: string): string[] {
  const line = collapseWhitespace(list);
  if (!line.includes('"')) return mapDefined(line.split(','), (name) => name.trim() || undefined);
  return mapDefined(
    [...line.matchAll(/ ?"([^"]*,[^"]*)" ?(?=,|$)|[^,]+/g)],
    ([whole, quoted]) => (quoted ?? whole).trim() || undefined,
  );
}

/** Formats a name for the list of contributors. A name with a comma is quoted, so that it is read back as one name. */
export function nameInList(name: string): string {
  return name.includes(',') ? `"${name.replaceAll('"', "'")}"` : name;
}

/** The names in a `Contributors:` bullet, or `undefined` for any other bullet. */
export function parseContributorsBullet(change: Content[]): string[] | undefined {
  const list = labelledText(change, CONTRIBUTORS_LABEL);
  return list === undefined ? undefined : parseNames(list);
}

export function collectContributors(body: Content[]): string[] {
  return body.length === 0 ? [] : parseNames(labelledTexts(body, CONTRIBUTORS_LABEL).join(','));
}

export function parseReleasedBy(body: Content[]): Person | undefined {
  return mapDefined(labelledTexts(body, RELEASER_LABEL), parsePerson)[0];
}
