import { squeeze } from '../text/strings';
import type { Content, Person } from './model';
import { bareText } from './spans';

export const CONTRIBUTORS = 'Contributors:';

/** Reads `Name <email>`. The name may be in double quotes. */
export function readPerson(text: string): Person | undefined {
  const [, name, email] = /^([^<>]+)<(?:mailto:)?([^<>]+)>\.?$/.exec(squeeze(text)) ?? [];
  if (name === undefined || email === undefined) return undefined;
  const quoted = /^"((?:[^"\\]|\\.)*)"$/.exec(name.trim())?.[1];
  return { name: quoted?.replace(/\\(.)/g, '$1') ?? name.trim(), email: email.trim() };
}

/** Why a person cannot sign a Debian or RPM entry, if so. */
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

/** What follows `label` in a bullet or paragraph that holds nothing else. */
function labelledText(body: Content[], label: string): string | undefined {
  const [only] = body;
  if (body.length !== 1 || only?.type !== 'paragraph') return undefined;
  if (only.spans[0]?.text.slice(0, label.length).toLowerCase() !== label.toLowerCase()) return undefined;
  return bareText(only.spans).slice(label.length);
}

/** The changes of a section: each bullet, and each block that stands outside a list. */
function changesOf(body: Content[]): Content[][] {
  return body.flatMap((block) => (block.type === 'list' ? block.items.map((item) => item.body) : [[block]]));
}

/** The names, if this bullet is the list of contributors. */
export function contributorsIn(change: Content[]): string[] | undefined {
  return labelledText(change, CONTRIBUTORS)?.split(',').map(squeeze).filter(Boolean);
}

export function contributorsOf(body: Content[]): string[] {
  return changesOf(body).flatMap((change) => contributorsIn(change) ?? []);
}

export function releaserOf(body: Content[]): Person | undefined {
  return changesOf(body)
    .map((change) => labelledText(change, 'Released by:'))
    .map((text) => (text === undefined ? undefined : readPerson(text)))
    .find(Boolean);
}
