import { mayFollowMarkup, mayPrecedeMarkup, normalizeName } from '../../rst/characters';
import { offsetOf } from '../../rst/source';
import type { Document, Fault } from '../../rst/tree';
import { insert, type Edit } from '../../text/edit';
import { release } from '../examples';
import { faultEnd, faults } from '../helpers/violations';
import type { Rule, Violation } from '../rule';

/** Escaped spaces, which are not shown, where the text around a link touches it. */
function setApart(text: string, start: number, end: number): Edit[] {
  const before = mayPrecedeMarkup(text.charAt(start - 1).trim()) ? [] : [insert(start, '\\ ')];
  return mayFollowMarkup(text.charAt(end).trim()) ? before : [...before, insert(end, '\\ ')];
}

/** One name for two addresses is a fault, so a link whose name is taken is anonymous. */
function markFor(label: string, url: string, { linkNames }: Document): string {
  const name = normalizeName(label);
  return linkNames.has(name) && linkNames.get(name) !== url ? '__' : '_';
}

function fromMarkdown(raw: string, start: number, document: Document): Edit[] | undefined {
  const middle = raw.lastIndexOf('](');
  const url = raw.slice(middle + 2, -1);
  // A link's text can hold no markup, so backquotes in it and stars around it go.
  const label = raw
    .slice(1, middle)
    .trim()
    .replace(/^(\*+)([^*]+)\1$/, '$2')
    .replace(/(`+)([^`<>]+)\1(?!_)/g, '$2');
  if (/^$|[`<>]|^\s|\\$/.test(label)) return undefined;
  const text = `\`${label} <${url.replace(/(?<!\\)_$/, '\\_')}>\`${markFor(label, url, document)}`;
  return [{ start, end: start + raw.length, text }];
}

function describe(fault: Fault, document: Document): Pick<Violation, 'message' | 'fix'> {
  const { source } = document;
  const [start, end] = [offsetOf(source, fault), faultEnd(source, fault)];
  const raw = source.text.slice(start, end);
  const apart = setApart(source.text, start, end);
  if (raw.startsWith('[')) {
    const edits = fromMarkdown(raw, start, document);
    return {
      message: 'This is a Markdown link, which RST shows as it is typed. Write "`text <address>`_".',
      fix: edits && [...edits, ...apart],
    };
  }
  if (raw.startsWith('<'))
    return {
      message: 'This link lacks its first backquote, so it is shown as it is typed. Write "`text <address>`_".',
    };
  if (raw.endsWith('`')) {
    // In ">`)_" the underscore has slipped behind a sign.
    const slipped = /^[).,]_(?!\w)/.test(source.text.slice(end, end + 3))
      ? [{ start: end + 1, end: end + 2, text: '' }]
      : [];
    const open = raw.lastIndexOf('<');
    return {
      message: 'This link lacks its last "_", so it is shown as text. End it with ">`_".',
      fix: [insert(end, markFor(raw.slice(1, open), raw.slice(open + 1, -2), document)), ...apart, ...slipped],
    };
  }
  if (/(?:^|[\s(])`$/.test(source.text.slice(Math.max(start - 2, 0), start))) {
    return {
      message: 'This link starts with two backquotes, so it is shown as it is typed. Remove one.',
      fix: [{ start: start - 1, end: start, text: '' }],
    };
  }
  const spaces = /^` +(?=\S)/.exec(raw)?.[0].length;
  if (spaces) {
    return {
      message: 'This link starts with a space, so it is shown as it is typed. Put the space before the backquote.',
      fix: [{ start, end: start + spaces, text: /\S/.test(source.text.charAt(start - 1)) ? ' `' : '`' }],
    };
  }
  return {
    message:
      'This link touches the text beside it, so it is shown as it is typed. Put a space, or "\\ ", between them.',
    fix: apart,
  };
}

export const brokenLink: Rule = {
  id: 'broken-link',
  severity: 'warning',
  summary: 'A link that RST does not take for one',
  reason:
    'A link that touches a word, lacks its last underscore or is written as in Markdown is plain text, and its marks end up in the package.',
  fix: { stage: 'links', does: 'Writes an RST link, with an escaped space where it touches a word.' },
  wrong: release('* Fix the drift ([#7](https://example.org/pull/7))'),
  right: release('* Fix the drift (`#7 <https://example.org/pull/7>`_)'),
  checkChangelog: faults('missed-link', (fault, { layout }) => describe(fault, layout.document)),
};
