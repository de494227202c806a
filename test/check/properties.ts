/** The promises of `check` and `--fix` over generated files. `npm test` takes a small sample, and test/slow a wide one. */
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseLayout } from '../../src/changelog/layout';
import { parseTimestamp } from '../../src/changelog/timestamp';
import { dateutilReadsSameDay } from '../../src/check/helpers/dates';
import { runFixes } from '../../src/check/fix';
import { ruleById } from '../../src/check/registry';
import { checkLayout } from '../../src/check/run';
import { checkChangelog, fixChangelog } from '../../src/index';
import { decode } from '../../src/text/encoding';
import { lostWords, release, ROOT } from '../support/files';
import { handWritten, rstDocument, sample, savedChangelog, spelledDate, trickyLine } from '../support/generators';
import { catkin, docutils } from '../support/oracles';
import { must, PYTHON, testWith } from '../support/programs';
import { releaseOfConstructs } from './constructs';
import { fileWithTwoFaults } from './two-faults';

const ask = (reader, texts) =>
  JSON.parse(must(PYTHON, [join(ROOT, 'test/support/oracle.py'), reader], { input: JSON.stringify(texts) }));

/** For the bytes of each file: `{ versions }` as bloom reads them, or `{ crash }`. */
export const bloom = (files) =>
  ask(
    'bloom',
    files.map((bytes) => Buffer.from(bytes).toString('base64')),
  );

/** What `check` predicts for a file's bytes. */
export function forecast(bytes) {
  const decoded = decode(Buffer.from(bytes));
  const layout = parseLayout(decoded.text);
  const findings = checkLayout('', layout, { decoded, now: Infinity }).filter(({ severity }) => severity !== 'info');
  return {
    rules: findings.map(({ rule }) => rule),
    blocks: findings.some(({ rule, severity }) => severity === 'error' && ruleById(rule).stopsAnyRelease),
    versions: layout.releases.map(({ heading }) => heading.version),
  };
}

export function testForecast(runs) {
  testWith('python3-catkin-pkg')(
    'with no blocking error bloom does not crash, and with no warning it reads the same',
    () => {
      const all = [...sample(savedChangelog, runs), ...sample(rstDocument, runs / 4)];
      const cases = all.map((bytes) => ({ bytes, ...forecast(bytes) })).filter(({ blocks }) => !blocks);
      const wrong = bloom(cases.map(({ bytes }) => bytes)).flatMap((theirs, index) => {
        const { bytes, rules, versions } = cases[index];
        const same = String(theirs.versions?.sort()) === String(versions.sort());
        return theirs.crash || (rules.length === 0 && !same)
          ? [JSON.stringify({ text: String(bytes), rules, theirs })]
          : [];
      });
      expect(wrong.slice(0, 8)).toEqual([]);
      // It would also hold if every file were refused.
      expect(cases.filter(({ rules }) => rules.length === 0).length).toBeGreaterThan(runs / 10);
    },
  );

  testWith('python3-catkin-pkg')('whatever catkin_pkg drops from a release is reported, and nothing else', () => {
    const marks = (text) => text.match(/mark\d+/g) ?? [];
    const cases = sample(releaseOfConstructs, runs)
      .map((text) => ({ text, ...forecast(text) }))
      .filter(({ blocks }) => !blocks);
    const wrong = catkin(cases.map(({ text }) => text)).flatMap(([theirs], index) => {
      const { text, rules } = cases[index];
      const dropped = marks(text).filter((mark) => !marks(theirs.text).includes(mark));
      const isRight = dropped.length > 0 ? rules.length > 0 : !rules.includes('text-dropped');
      return isRight ? [] : [`${text}\nbecame\n\n${theirs.text}\n${rules}`];
    });
    expect(wrong.slice(0, 8)).toEqual([]);
    expect(cases.filter(({ rules }) => String(rules) === 'text-dropped').length).toBeGreaterThan(runs / 10);
    expect(cases.filter(({ rules }) => rules.length === 0).length).toBeGreaterThan(runs / 20);
  });

  testWith('python3-catkin-pkg')('knows which spellings of a date dateutil reads as we do', () => {
    const dates = [...new Set(sample(spelledDate, runs * 10))].filter((written) => parseTimestamp(written).timestamp);
    const read = ask('dateutil', dates).map((day, index) => ({
      written: dates[index],
      ours: parseTimestamp(dates[index]).form === 'iso' || dateutilReadsSameDay(dates[index]),
      theirs: day === parseTimestamp(dates[index]).timestamp.iso.slice(0, 10),
    }));
    const which = (wanted) => read.filter(wanted).map(({ written }) => written);
    expect(which(({ ours, theirs }) => ours && !theirs).slice(0, 40)).toEqual([]);
    expect(which(({ ours }) => ours).length).toBeGreaterThan(dates.length / 10);
  });
}

const errorRules = (text) => checkChangelog(text).flatMap(({ rule, severity }) => (severity === 'error' ? rule : []));

/** The heading above each marked bullet, or `undefined` if that is not a release heading. */
function homes(text) {
  const { sections, parts, document } = parseLayout(text);
  return sections.flatMap((section) => {
    const home = parts.includes(section) ? section : section.owner;
    const marks =
      document.source.rows
        .slice(section.title.endLine, section.endLine)
        .join()
        .match(/drift\d/g) ?? [];
    return marks.map((mark) => [mark, home?.heading.version ?? home?.heading.kind]);
  });
}

const sectionVersions = (text) => parseLayout(text).parts.map(({ heading }) => heading.version ?? 'pending');

export function testFixes(runs) {
  test('a fix adds no error, invents no release and moves no text, and a second run changes nothing', () => {
    let changed = 0;
    for (const text of sample(handWritten, runs * 4)) {
      const fixed = fixChangelog(text);
      if (fixed === text) continue;
      changed++;
      const note = `${text}\nbecame\n\n${fixed}`;
      expect(fixChangelog(fixed), note).toBe(fixed);
      const ids = (errors) => errors.map((id) => id.replaceAll('-', '')).join(' ');
      expect(lostWords(ids(errorRules(fixed)), ids(errorRules(text))), note).toEqual([]);
      expect(sectionVersions(fixed), note).toEqual(expect.arrayContaining(sectionVersions(text)));
      // The generator has this version only in the middle of a sentence.
      expect(sectionVersions(fixed), note).not.toContain('1.0.6');
      // A bullet stays in its release, or comes under a heading that the fix has corrected.
      const made = sectionVersions(fixed).filter((version) => !sectionVersions(text).includes(version));
      const [before, after] = [homes(text), homes(fixed)];
      for (const [mark, home] of after) {
        const earlier = before.filter(([each]) => each === mark).map(([, each]) => each);
        if (earlier.length > 0) expect([...earlier, ...made], note).toContain(home);
      }
    }
    expect(changed).toBeGreaterThan(runs);
  });

  test('for any two fixable faults in one section, the file ends clean and keeps its words', () => {
    const wrong = sample(fileWithTwoFaults, runs * 6).flatMap(({ text, entries, heading }) => {
      const fixed = fixChangelog(text);
      const unfixable = checkChangelog(text).filter(({ fixable }) => !fixable);
      const problems = [...unfixable, ...checkChangelog(fixed)].map(({ message }) => message);
      const part = parseLayout(fixed).parts.find((each) => each.text === heading);
      const inPart = fixed.split('\n').slice(part?.title.line, part?.endLine ?? 0);
      problems.push(...lostWords(entries, inPart.join('\n')));
      return problems.length > 0 ? [`${text}\nbecame\n\n${fixed}\n${problems.join('\n')}`] : [];
    });
    expect(wrong.slice(0, 5)).toEqual([]);
  });

  test('a finding is fixable exactly when it is gone after the fixes', () => {
    const lines = sample(trickyLine, runs * 4);
    const inBullets = lines.map((line, index) => release(`* ${line}`, `  * ${lines.at(index - 1)}`, '  * b'));
    const texts = [...sample(handWritten, runs * 2), ...sample(rstDocument, runs * 2), ...inBullets];
    const wrong = texts.flatMap((text) => {
      const { text: fixed, origins } = runFixes(text, {}, {});
      const left = checkChangelog(fixed).map(({ rule, line }) => `${rule} ${origins[line - 1] + 1}`);
      const findings = checkChangelog(text).filter(({ rule }) => rule !== 'releases-missing');
      const count = (places, place) => places.filter((each) => each === place).length;
      const all = findings.map(({ rule, line }) => `${rule} ${line}`);
      const unfixable = all.filter((_, index) => !findings[index].fixable);
      const misjudged = all.filter(
        (place) => count(unfixable, place) !== Math.min(count(left, place), count(all, place)),
      );
      return misjudged.length > 0 ? [`${text}\nbecame\n\n${fixed}\n${misjudged}`] : [];
    });
    expect(wrong.slice(0, 5)).toEqual([]);
  });

  testWith('python3-docutils')('a fix loses no word, and brings no more warnings from docutils', () => {
    const all = [...sample(rstDocument, runs), ...sample(trickyLine, runs).map((line) => release(`* ${line}`))];
    const texts = all.filter((text) => fixChangelog(text) !== text);
    const fixed = texts.map((text) => fixChangelog(text));
    const read = docutils([...texts, ...fixed]);
    texts.forEach((text, index) => {
      const note = `${text}\nbecame\n\n${fixed[index]}`;
      const [before, after] = [read[index], read[texts.length + index]];
      expect(fixChangelog(fixed[index]), note).toBe(fixed[index]);
      expect(lostWords(text, fixed[index]), note).toEqual([]);
      if (before) expect(after.warnings.length, note).toBeLessThanOrEqual(before.warnings.length);
    });
    expect(texts.length).toBeGreaterThan(runs / 2);
  });
}
