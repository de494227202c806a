import { mayFollowMarkup, mayPrecedeMarkup, normalizeName } from '../../rst/characters';
import { offsetAt } from '../../rst/source';
import type { Document, Fault } from '../../rst/tree';
import { insert, type Edit } from '../../text/edit';
import { release } from '../examples';
import { faultEndOffset, reportFaults } from '../helpers/violations';
import type { Rule, Violation } from '../rule';

/** Inserts an escaped space, which is not shown, on each side of a link that has text directly next to it. */
function separateFromText(text: string, start: number, end: number): Edit[] {
  const before = mayPrecedeMarkup(text.charAt(start - 1).trim()) ? [] : [insert(start, '\\ ')];
  return mayFollowMarkup(text.charAt(end).trim()) ? before : [...before, insert(end, '\\ ')];
}

/** docutils warns of one name for two addresses. So if the name is already in use, the link is made anonymous. */
function linkSuffix(label: string, url: string, { linkNames }: Document): string {
  const name = normalizeName(label);
  return linkNames.has(name) && linkNames.get(name) !== url ? '__' : '_';
}

function convertMarkdownLink(raw: string, start: number, document: Document): Edit[] | undefined {
  const middle = raw.lastIndexOf('](');
  const url = raw.slice(middle + 2, -1);
  // A link's text can hold no markup, so backquotes in it and stars around it are removed.
  const label = raw
    .slice(1, middle)
    .trim()
    .replace(/^(\*+)([^*]+)\1$/, '$2')
    .replace(/(`+)([^`<>]+)\1(?!_)/g, '$2');
  if (/^$|[`<>]|^\s|\\$/.test(label)) return undefined;
  const text = `\`${label} <${url.replace(/(?<!\\)_$/, '\\_')}>\`${linkSuffix(label, url, document)}`;
  return [{ start, end: start + raw.length, text }];
}

/** For a link that ends in ">`" with no underscore. */
function addUnderscore(raw: string, end: number, document: Document, spaces: Edit[]): Edit[] {
  const addressStart = raw.lastIndexOf('<');
  const suffix = linkSuffix(raw.slice(1, addressStart), raw.slice(addressStart + 1, -2), document);
  const edits = [insert(end, suffix), ...spaces];
  // In ">`)_" the underscore was typed after the punctuation, so it is removed there.
  if (/^[).,]_(?!\w)/.test(document.source.text.slice(end, end + 3)))
    edits.push({ start: end + 1, end: end + 2, text: '' });
  return edits;
}

function describeLink(fault: Fault, document: Document): Pick<Violation, 'message' | 'fix'> {
  const { source } = document;
  const start = offsetAt(source, fault);
  const end = faultEndOffset(source, fault);
  const raw = source.text.slice(start, end);
  const spaces = separateFromText(source.text, start, end);
  if (raw.startsWith('[')) {
    const edits = convertMarkdownLink(raw, start, document);
    return {
      message: 'This is a Markdown link, which RST shows as it is typed. Write "`text <address>`_".',
      fix: edits && [...edits, ...spaces],
    };
  }
  if (raw.startsWith('<')) {
    return {
      message: 'This link has no backquote at its start, so it is shown as it is typed. Write "`text <address>`_".',
    };
  }
  if (raw.endsWith('`')) {
    return {
      message: 'This link has no "_" at its end, so it is shown as text. End it with ">`_".',
      fix: addUnderscore(raw, end, document, spaces),
    };
  }
  const hasExtraBackquote = /(?:^|[\s(])`$/.test(source.text.slice(Math.max(start - 2, 0), start));
  if (hasExtraBackquote) {
    return {
      message: 'This link starts with two backquotes, so it is shown as it is typed. Remove one.',
      fix: [{ start: start - 1, end: start, text: '' }],
    };
  }
  const backquoteAndSpaces = /^` +(?=\S)/.exec(raw)?.[0];
  if (backquoteAndSpaces) {
    const text = /\S/.test(source.text.charAt(start - 1)) ? ' `' : '`';
    return {
      message: 'This link starts with a space, so it is shown as it is typed. Put the space before the backquote.',
      fix: [{ start, end: start + backquoteAndSpaces.length, text }],
    };
  }
  return {
    message:
      'This link touches the text beside it, so it is shown as it is typed. Put a space, or "\\ ", between them.',
    fix: spaces,
  };
}

export const brokenLink: Rule = {
  id: 'broken-link',
  severity: 'warning',
  summary: 'A link that RST reads as plain text',
  reason:
    'RST does not see a link that touches a word, has no underscore at its end, or is written as in Markdown. Readers of the package then see the backquotes and brackets.',
  fix: {
    stage: 'links',
    reach: 'section',
    does: 'Writes a correct RST link. If the link touches a word, it adds an escaped space, which is not shown.',
  },
  wrong: release('* Fix the drift ([#7](https://example.org/pull/7))'),
  right: release('* Fix the drift (`#7 <https://example.org/pull/7>`_)'),
  checkChangelog: reportFaults('missed-link', (fault, { layout }) => describeLink(fault, layout.document)),
};
