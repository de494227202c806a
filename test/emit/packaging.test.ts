import { describe, expect, test } from 'vitest';
import { parseChangelog, parseManifest, renderDebian, renderRpm } from '../../src/index';
import { lostWords, manifest, release, section } from '../support/files';
import { sample, trickyChange } from '../support/generators';
import { dpkgEntries, rpmEntries } from '../support/oracles';
import { testWith } from '../support/programs';

const at = (version) => parseManifest(manifest({ name: 'my_pkg', version }));
const history = (...titles) => parseChangelog(titles.map((title) => section(title, '* One')).join('\n'));
const textOf = (render, ...lines) =>
  render(parseChangelog(release(...lines)), { manifest: at('1.0.0') })
    .split('\n')
    .slice(2, render === renderDebian ? -3 : -1);
const dates = (text) => [...text.matchAll(/> {2}(.*)/g)].map(([, date]) => date);

describe('Debian', () => {
  test('plain, and as bloom names it', () => {
    const changelog = history('1.2.3 (2024-01-02)');
    expect(renderDebian(changelog, { manifest: at('1.2.3') })).toBe(
      'my-pkg (1.2.3-1) UNRELEASED; urgency=medium\n\n  * One\n\n -- Sonar Team <team@example.org>  Tue, 02 Jan 2024 00:00:00 +0000\n',
    );
    expect(renderDebian(changelog, { manifest: at('1.2.3'), rosDistro: 'jazzy', distribution: 'noble' })).toMatch(
      /^ros-jazzy-my-pkg \(1.2.3-1noble\) noble; urgency=high\n/,
    );
  });

  test('keeps shape, line breaks, links and notes, and drops comments', () => {
    const lines = [
      '* See `docs <https://e.org>`_',
      '  and *this*',
      '',
      '  #. first',
      '  #. second',
      '',
      '.. secret',
      '',
      '.. note:: Mind it.',
    ];
    expect(textOf(renderDebian, ...lines)).toEqual([
      '  * See docs <https://e.org>',
      '    and *this*',
      '    1. first',
      '    2. second',
      '',
      '  Note: Mind it.',
    ]);
  });

  test('wraps only what passes 80 characters', () => {
    const full = `* ${'é'.repeat(70)} fits.`;
    expect(textOf(renderDebian, full, `${full} no`)).toEqual([`  ${full}`, `  ${full}`, '    no']);
  });

  test('starts no line like a trailer, and closes no bug', () => {
    expect(textOf(renderDebian, '* Pass', '  -- on', '* Closes: #123, help: #12, discloses:3')).toEqual([
      '  * Pass --',
      '    on',
      '  * Closes #123, help #12, discloses 3',
    ]);
  });

  test('gives an empty release a placeholder', () => {
    expect(textOf(renderDebian, '.. nothing')).toEqual(['  * No changes in this package.']);
  });

  test('goes by version, keeps offsets, and parts the releases of one day', () => {
    const text = renderDebian(
      history('1.9.0 (2024-05-01)', '1.10.0 (2024-05-01)', '1.8.0 (2024-05-01)', '1.7.0 (2024-06-01 23:30 -0700)'),
      { manifest: at('1.10.0') },
    );
    expect(text.match(/1\.\d+\.0/g)).toEqual(['1.10.0', '1.9.0', '1.8.0', '1.7.0']);
    expect(dates(text)).toEqual([
      ...['02', '01', '00'].map((second) => `Wed, 01 May 2024 00:00:${second} +0000`),
      'Sat, 01 Jun 2024 23:30:00 -0700',
    ]);
  });

  test.each([
    ['Doe, Jane', '"Doe, Jane"'],
    ['Jörg 李', 'Jörg 李'],
    ['J "Q" D', 'J "Q" D'],
    ['"Doe, Jane"', '"Doe, Jane"'],
  ])('signs as %s', (name, written) => {
    expect(
      renderDebian(history('1.0.0 (2024-01-10)'), { name: 'ab', maintainer: { name, email: 'a@b.org' } }),
    ).toContain(` -- ${written} <a@b.org>  `);
  });
});

describe('RPM', () => {
  test('goes by date, with the packaged version on top', () => {
    const warnings = [];
    const text = renderRpm(
      history('2.0.0 (2024-03-01)', '1.2.0 (2024-01-10)', '1.1.1 (2024-04-20)', '1.1.0 (2024-01-10)'),
      {
        manifest: at('2.0.0'),
        increment: 2,
        onWarning: (warning) => warnings.push(warning),
      },
    );
    expect(text.match(/^\*.*/gm).map((line) => line.replace(' Sonar Team <team@example.org>', ''))).toEqual([
      '* Sat Apr 20 2024 - 2.0.0-2',
      '* Sat Apr 20 2024 - 1.1.1-2',
      '* Wed Jan 10 2024 - 1.2.0-2',
      '* Wed Jan 10 2024 - 1.1.0-2',
    ]);
    expect(warnings).toEqual([{ line: 1, message: expect.stringContaining('gets the date Sat Apr 20 2024') }]);
  });

  test('doubles percent signs, and starts no line with one, or with #', () => {
    expect(textOf(renderRpm, '* 100% of', '  %if #1 x', '', '  #2 y', '', '1. z')).toEqual([
      '- 100%% of %%if #1',
      '  x',
      '  - #2 y',
      '- 1. z',
    ]);
  });

  testWith('rpm')('keeps a release whose year rpm cannot store, and a name with a macro', () => {
    const text = renderRpm(history('1.0.0 (2024-01-10)', '0.9.0 (1013-01-10)'), {
      name: 'ab',
      maintainer: { name: 'A %(id)', email: 'a@b.org' },
    });
    expect(rpmEntries(text).map(({ name }) => name)).toEqual([
      'A %(id) <a@b.org> - 1.0.0-1',
      'A %(id) <a@b.org> - 0.9.0-1',
    ]);
  });
});

describe('dates and signers', () => {
  const undated = history('1.2.0', '1.1.0', '1.0.0 (2020-01-01)');
  const days = (options) =>
    dates(renderDebian(undated, { manifest: at('1.2.0'), ...options })).map((date) => date.slice(5, 16));

  test('an undated release takes its tag, SOURCE_DATE_EPOCH, the clock or its neighbour', () => {
    const warnings = [];
    const onWarning = ({ message }) => warnings.push(message);
    const tagDate = (version) => ({ '1.1.0': '2021-02-03T04:05:06+01:00' })[version];
    expect(days({ tagDate, sourceDateEpoch: 1704844800, onWarning })).toEqual([
      '10 Jan 2024',
      '03 Feb 2021',
      '01 Jan 2020',
    ]);
    expect(days({ date: '2023-03-03', sourceDateEpoch: 5, onWarning })).toEqual([
      '03 Mar 2023',
      '03 Mar 2023',
      '01 Jan 2020',
    ]);
    expect(warnings).toEqual([]);
    expect(days({ now: 1704844800, onWarning })[0]).toBe('10 Jan 2024');
    expect(warnings).toEqual([expect.stringContaining('dated now')]);
  });

  test('the bullet comes before the history, and that before the maintainer', () => {
    const changelog = parseChangelog(
      `${section('1.2.0 (2024-03-01)', '* Released by: A <a@e.org>')}\n${section('1.1.0 (2024-02-01)')}\n${release()}`,
    );
    const person = (name) => ({ name, email: `${name}@e.org` });
    const text = renderDebian(changelog, {
      manifest: at('1.2.0'),
      releasers: { '1.2.0': person('X'), '1.1.0': person('B') },
      maintainer: person('C'),
    });
    expect(text.match(/(?<=^ -- )\w/gm)).toEqual(['A', 'B', 'C']);
  });
});

describe('a mistyped version', () => {
  /** Each title is `version month`. The text of a section is a letter, from A on. */
  function packaged(version, titles, options = {}) {
    const sections = titles.map((title, index) =>
      section(title.replace(/ (\d)$/, ' (2024-0$1-01)'), `* ${'ABCDE'[index]}`),
    );
    const warnings = [];
    const onWarning = ({ line }) => warnings.push(line);
    const text = renderDebian(parseChangelog(sections.join('\n')), { manifest: at(version), onWarning, ...options });
    return { text, warnings, outline: text.match(/(?<=^my-pkg \()[\d.]+|(?<=\* )[A-E]$/gm).join(' ') };
  }

  test.each([
    ['too high', ['2.3.2 3', '2.4.1 2', '2.3.0 1'], '2.3.2 A B 2.3.0 C', [5]],
    ['too high and undated', ['2.3.2 4', '2.3.1 3', '3.0.0', '2.2.0 1'], '2.3.2 A 2.3.1 B C 2.2.0 D', [9]],
    ['too high and the oldest', ['2.3.2 3', '9.0.0 1'], '2.3.2 A B', [5]],
    ['the same as the one above', ['2.3.2 3', '2.3.1 2', '2.3.1 1'], '2.3.2 A 2.3.1 B C', [9]],
    ['the same as a much older one', ['2.3.2 4', '1.0.0 3', '2.0.0 2', '1.0.0 1'], '2.3.2 A B 2.0.0 C 1.0.0 D', [5]],
    ['the one being packaged', ['2.3.2 3', '2.3.1 2', '2.3.2 1'], '2.3.2 A 2.3.1 B C', [9]],
  ])('that is %s joins the entry above it, unless strict', (_, titles, outline, warnings) => {
    expect(packaged('2.3.2', titles)).toMatchObject({ outline, warnings });
    expect(() => packaged('2.3.2', titles, { strict: true })).toThrow('Correct the version');
  });

  test('keeps its heading', () => {
    expect(packaged('2.3.2', ['2.3.2 3', '2.4.1 2']).text).toContain(
      '  * A\n  * Listed under 2.4.1 (2024-02-01):\n  * B\n',
    );
  });

  test.each([
    ['on top', ['2.4.0 1', '2.3.2 2'], 'newer than 2.3.2'],
    ['dated later than the one above', ['2.3.2 2', '2.4.0 3', '2.3.0 1'], 'newer than 2.3.2'],
    ['last in a file that starts with the oldest', ['2.3.1', '2.3.2', '2.4.0'], 'newer than 2.3.2'],
    ['twice on top', ['2.3.2 2', '2.3.2 1'], 'Merge the two'],
    ['on top and far below', ['1.0.0 3', '2.0.0 2', '1.0.0 1'], 'Merge the two'],
  ])('is refused if it is %s, where it may be the release at hand', (_, titles, cause) => {
    expect(() => packaged('2.3.2', titles)).toThrow(cause);
  });
});

describe('a snapshot', () => {
  const snapshot = { time: 1709294400, id: '0a1b2c3d4e5f' };
  function snapshotOf(version, titles, options = {}) {
    const warnings = [];
    const onWarning = ({ message }) => warnings.push(message);
    const text = renderDebian(history(...titles), { manifest: at(version), snapshot, onWarning, ...options });
    return { text, warnings, versions: text.match(/(?<=^my-pkg \().*(?=\))/gm) };
  }

  test("has the pending text and the commit's time", () => {
    expect(snapshotOf('1.0.0', ['Forthcoming', '1.0.0 (2024-01-10)'], { limit: 1 }).text).toBe(
      'my-pkg (1.0.0+git20240301120000.0a1b2c3-1) UNRELEASED; urgency=medium\n\n  * One\n\n -- Sonar Team <team@example.org>  Fri, 01 Mar 2024 12:00:00 +0000\n',
    );
  });

  test('has a placeholder where nothing is pending, and is later than the release', () => {
    const { text } = snapshotOf('1.0.0', ['1.0.0 (2024-03-02)']);
    expect(text).toContain('\n  * Snapshot of commit 0a1b2c3.\n');
    expect(dates(text)).toEqual(['Sat, 02 Mar 2024 00:00:01 +0000', 'Sat, 02 Mar 2024 00:00:00 +0000']);
  });

  test('is below a version that was raised early, and above one that is tagged', () => {
    const early = ['1.1.0~git20240301120000.0a1b2c3-1', '1.0.0-1'];
    expect(snapshotOf('1.1.0', ['1.1.0 (forthcoming)', '1.0.0 (2024-01-10)'])).toMatchObject({
      versions: early,
      warnings: [],
    });
    expect(snapshotOf('1.1.0', ['1.0.0 (2024-01-10)'])).toMatchObject({
      versions: early,
      warnings: [expect.stringContaining('fetch the tags')],
    });
    expect(snapshotOf('1.1.0', ['1.0.0 (2024-01-10)'], { tagDate: () => '2024-02-01' }).versions).toEqual([
      '1.1.0+git20240301120000.0a1b2c3-1',
      '1.1.0-1',
      '1.0.0-1',
    ]);
  });

  test.each([{ id: '%(id)000' }, { time: NaN }])('refuses a commit with %j', (fault) => {
    expect(() => snapshotOf('1.0.0', ['1.0.0'], { snapshot: { ...snapshot, ...fault } })).toThrow('not a valid commit');
  });
});

testWith('dpkg-parsechangelog', 'rpmspec')('for any text, dpkg and rpm read back every entry and every word', () => {
  const texts = sample(trickyChange, 600);
  const shapes = [
    (text) => ({ type: 'list', ordered: false, items: [{ marker: '*', body: [shapes[1](text)] }] }),
    (text) => ({ type: 'paragraph', spans: [{ type: 'text', text }] }),
    (text) => ({ type: 'verbatim', text }),
    (text) => ({ type: 'list', ordered: true, items: [{ marker: '1.', body: [shapes[1]('a'), shapes[1](text)] }] }),
  ];
  const [model] = history('1.0.0 (2024-01-10)').releases;
  const releases = texts.map((text, index) => ({
    ...model,
    version: `1.0.${texts.length - index}`,
    body: [shapes[index % 4](text)],
  }));
  releases.push({ ...model, body: [shapes[0]('ends in \\')] });
  const options = { manifest: at(releases[0].version) };
  const debian = renderDebian({ releases }, options);
  expect(debian).not.toMatch(/^ {2,}-- |[ \t]$|[^\P{Cc}\n]|\u2028/mu);
  for (const entries of [dpkgEntries(debian), rpmEntries(renderRpm({ releases }, options))]) {
    expect(entries.map(({ version }) => version)).toEqual(releases.map(({ version }) => `${version}-1`));
    texts.forEach((text, index) => {
      expect(lostWords(text.replaceAll('\x1b[31m', ''), entries[index].text), text).toEqual([]);
      expect(entries[index].text.split('%').length, text).toBe(text.split('%').length);
      expect(entries[index].closes).toBeUndefined();
    });
  }
});
