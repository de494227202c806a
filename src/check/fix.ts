import { contentOf } from '../changelog/content';
import { readLayout, type Layout } from '../changelog/layout';
import type { Content } from '../changelog/model';
import { groupBy, pushAll } from '../text/collections';
import { applyEdits, type Edit } from '../text/edit';
import type { RuleSettings } from './finding';
import { RULES } from './registry';
import { FIX_STAGES } from './rule';
import { checkLayout, type DetailedFinding } from './run';

/** Far more rounds than nested faults need. It only bounds the time spent on a hostile file. */
const MOST_ROUNDS = 200;

const FIXING_RULES = FIX_STAGES.flatMap((stage) => RULES.filter(({ fix }) => fix?.stage === stage));

/** The edits of as many fixes as do not touch each other. The rest get their turn in a later round. */
function compatibleEdits(findings: DetailedFinding[]): Edit[] {
  const fixes = [...new Set(findings.map(({ fix }) => fix ?? []))].map((edits) => ({
    edits,
    start: edits.reduce((least, { start }) => Math.min(least, start), Infinity),
    end: edits.reduce((most, { end }) => Math.max(most, end), 0),
  }));
  const chosen: Edit[] = [];
  let reached = -1;
  for (const { edits, start, end } of fixes.sort((a, b) => a.start - b.start)) {
    if (start <= reached) continue;
    pushAll(chosen, edits);
    reached = end;
  }
  return chosen;
}

function textOf(content: Content): string {
  if (content.type === 'list') return content.items.map(({ body }) => body.map(textOf).join('')).join('');
  if (content.type === 'paragraph')
    return content.spans.map((span) => span.text + (span.type === 'link' ? span.url : '')).join('');
  return content.type === 'verbatim' ? content.text : '';
}

/** How many letters and digits a reader sees. */
function visibleLength({ document }: Layout): number {
  const blocks = document.preamble.concat(document.sections.flatMap(({ title, blocks }) => [title, ...blocks]));
  return contentOf(blocks)
    .map(textOf)
    .join('')
    .replace(/[^\p{L}\p{N}]+/gu, '').length;
}

/** Applies the fixes of the first rule that has any, unless they would hide text or a release. */
function fixOnce(layout: Layout, settings: RuleSettings | undefined): Layout | undefined {
  const fixable = checkLayout('', layout, { now: Infinity }, { settings }).filter((finding) => finding.fixable);
  const byRule = groupBy(fixable, (finding) => finding.rule);
  for (const rule of FIXING_RULES) {
    const findings = byRule.get(rule.id);
    if (!findings) continue;
    const text = applyEdits(layout.document.source.text, compatibleEdits(findings));
    if (text === layout.document.source.text) continue;
    const next = readLayout(text);
    if (next.parts.length >= layout.parts.length && (rule.fix?.rewords || visibleLength(next) >= visibleLength(layout)))
      return next;
  }
  return undefined;
}

/** Mends all that has one safe answer. A second call changes nothing. */
export function fixText(text: string, settings?: RuleSettings): string {
  let layout = readLayout(text);
  if (checkLayout('', layout, { now: Infinity }, { rules: RULES.filter((rule) => rule.stopsFixes) }).length > 0)
    return text;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const next = fixOnce(layout, settings);
    if (!next) break;
    layout = next;
  }
  return (text.startsWith('\ufeff') ? '\ufeff' : '') + layout.document.source.text;
}
