/**
 * Makes `fixable` true exactly for the findings that `--fix` clears, and says why it declines a fix. To know that, it
 * has to run the fixes. That takes longer than the check itself, so it runs them on as little of the file as it can.
 */
import { parseLayout, type Layout, type Part } from '../changelog/layout';
import { indexAt, lineStart } from '../rst/source';
import { groupBy } from '../text/collections';
import { MAX_FILE_BYTES } from '../text/limits';
import type { ChangelogFacts } from './facts';
import type { RuleSettings } from './finding';
import { runFixes, type FixResult } from './fix';
import { ruleById } from './registry';
import { checkLayout, type DetailedFinding } from './run';

/** The result of fixing a file or one of its sections, and the findings that are judged by it. */
interface Trial {
  fixed: FixResult;
  /** How many lines of the file stand above the text that was fixed. */
  linesAbove: number;
  findings: DetailedFinding[];
}

function placeKey({ rule, key }: DetailedFinding, line: number): string {
  return `${rule}\n${key ?? line}`;
}

/** Checks the fixed text, and sets `fixable` and `whyNotFixed` on the findings of the trial. */
function markFindings({ fixed, linesAbove, findings }: Trial, facts: ChangelogFacts, settings: RuleSettings): void {
  const left = checkLayout('', parseLayout(fixed.text), facts, { settings });
  const leftByPlace = groupBy(left, (each) => placeKey(each, linesAbove + (fixed.origins[each.line - 1] ?? 0) + 1));
  // If only some findings of a line are left, they are those that have no fix.
  const withoutFixFirst = [...findings].sort((a, b) => Number(a.fixable) - Number(b.fixable));
  for (const finding of withoutFixFirst) {
    const isLeft = leftByPlace.get(placeKey(finding, finding.line))?.pop() !== undefined;
    if (isLeft && finding.fixable)
      finding.whyNotFixed = fixed.reasons[finding.line - 1 - linesAbove] ?? 'the fix would not clear this finding';
    finding.fixable = !isLeft;
  }
}

function reachOf({ rule }: DetailedFinding): 'text' | 'section' | undefined {
  return ruleById(rule)?.fix?.reach;
}

/** Such a finding is missing in the text of its section alone, and would seem to be fixed. Links can lead anywhere. */
function mayDependOnOtherSections(finding: DetailedFinding): boolean {
  return !finding.fixable && (!reachOf(finding) || ruleById(finding.rule)?.fix?.stage === 'inline');
}

/** Makes a search for the release or pending section that holds a line. It finds only one with no section inside. */
function makePartLookup({ parts }: Layout): (line: number) => Part | undefined {
  const firstLines = parts.map(({ title }) => title.line);
  return (line) => {
    const part = parts[indexAt(firstLines, line)];
    const isPlain = part && !part.owner && part.subsections.length === 0 && !part.title.malformed;
    return isPlain && line >= part.title.line && line <= part.endLine ? part : undefined;
  };
}

function mayGrowPastLimit(text: string, withFix: DetailedFinding[]): boolean {
  if (text.length < MAX_FILE_BYTES / 8) return false;
  const edits = [...new Set(withFix.map(({ fix }) => fix))].flatMap((fix) => fix ?? []);
  return edits.reduce((bytes, edit) => bytes + edit.text.length, Buffer.byteLength(text)) > MAX_FILE_BYTES;
}

/** Fixes only the sections in which a fix may be declined. Returns `undefined` if the whole file must be tried. */
function trySections(layout: Layout, findings: DetailedFinding[], settings: RuleSettings): Trial[] | undefined {
  const { source } = layout.document;
  const partAt = makePartLookup(layout);
  const withFix = findings.filter(({ fixable }) => fixable);
  const staysInSection = (finding: DetailedFinding): boolean => !!reachOf(finding) && !!partAt(finding.line);
  if (!withFix.every(staysInSection) || mayGrowPastLimit(source.text, withFix)) return undefined;

  const partsToTry = new Set(
    withFix.filter((finding) => reachOf(finding) === 'section').map(({ line }) => partAt(line)),
  );
  if (partsToTry.size === 0) return [];
  const findingsByPart = groupBy(findings, ({ line }) => partAt(line));
  const trials: Trial[] = [];
  for (const [part, inPart] of findingsByPart) {
    if (!part || !partsToTry.has(part)) continue;
    if (inPart.some(mayDependOnOtherSections)) return undefined;
    const text = source.text.slice(lineStart(source, part.title.line), source.starts[part.endLine]);
    trials.push({ fixed: runFixes(text, settings, {}), linesAbove: part.title.line - 1, findings: inPart });
  }
  // A fix that is declined can take others with it.
  return trials.some(({ fixed }) => fixed.reasons.some(Boolean)) ? undefined : trials;
}

function markFixable(layout: Layout, findings: DetailedFinding[], facts: ChangelogFacts, settings: RuleSettings): void {
  const sectionTrials = trySections(layout, findings, settings);
  if (sectionTrials) {
    for (const trial of sectionTrials) markFindings(trial, { now: facts.now }, settings);
    return;
  }
  const text = (layout.bom ? '\ufeff' : '') + layout.document.source.text;
  const fixed = runFixes(text, settings, { manifest: facts.manifest });
  markFindings({ fixed, linesAbove: 0, findings }, facts, settings);
}

/** Checks a changelog as `checkLayout` does, but with an exact `fixable`. */
export function checkWithFixable(
  file: string,
  layout: Layout,
  facts: ChangelogFacts,
  settings: RuleSettings,
): DetailedFinding[] {
  const findings = checkLayout(file, layout, facts, { settings });
  if (findings.some(({ fixable }) => fixable)) markFixable(layout, findings, facts, settings);
  for (const finding of findings)
    if (finding.whyNotFixed && !finding.fixable) finding.message += ` --fix leaves it, because ${finding.whyNotFixed}.`;
  return findings;
}
