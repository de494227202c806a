import fc from 'fast-check';
import { expect, test } from 'vitest';
import { debian as debianCommand } from '../../src/commands/debian';
import { decode, encode } from '../../src/text/encoding';
import { folderWith, manifest, release } from '../support/files';
import { sample } from '../support/generators';

const TEXT = release('* Tilt in ° – by Zoë', '', '        * “nested”').replace('* Tilt', '*       Tilt');
const utf16 = (text) => Buffer.from(text, 'utf16le');
const WINDOWS = Buffer.from(TEXT.replace('–', '\x96').replace('“', '\x93').replace('”', '\x94'), 'latin1');

async function debian(changelog, xml = manifest()) {
  const cwd = folderWith({ 'my päckage/package.xml': xml, 'my päckage/CHANGELOG.rst': changelog });
  const { text, messages } = await debianCommand(cwd);
  return { text, warnings: messages.map(({ file, line, message }) => `${file}:${line}: ${message}`) };
}

test.each([
  ['a byte order mark', (text) => `\ufeff${text}`],
  ['UTF-16LE', (text) => utf16(`\ufeff${text}`)],
  ['UTF-16BE', (text) => utf16(`\ufeff${text}`).swap16()],
  ['UTF-16 with no mark', utf16],
  ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
  ['CR', (text) => text.replaceAll('\n', '\r')],
  ['tabs', (text) => text.replace(/ {7,8}/g, '\t')],
  ['trailing spaces', (text) => text.replaceAll('\n', ' \u00a0\n').replace(/>[ \u00a0]+/g, '> ')],
  ['no last newline', (text) => text.trimEnd()],
])('%s gives the result of a clean file, and the same bytes back', async (_, save) => {
  expect(await debian(save(TEXT), save(manifest()))).toEqual({ text: (await debian(TEXT)).text, warnings: [] });
  expect(encode(decode(Buffer.from(save(TEXT))))).toEqual(Buffer.from(save(TEXT)));
});

test('Windows-1252 does so with a warning', async () => {
  expect(await debian(WINDOWS)).toEqual({
    text: (await debian(TEXT)).text,
    warnings: [expect.stringMatching(/CHANGELOG.rst:3: .*Windows-1252/)],
  });
  expect(encode(decode(WINDOWS))).toEqual(WINDOWS);
  expect(() => encode({ ...decode(WINDOWS), text: '速' })).toThrow(/cannot hold "速"/);
});

const bytes = (latin1) => Buffer.from(latin1, 'latin1');

test('one stray byte is named by its line, and garbles neither that line nor another', async () => {
  expect(await debian(bytes(release('* Ren\xc3\xa9', '* Zo\xeb and Ren\xc3\xa9 \x96 \xe9\x80\x9f')))).toEqual({
    text: expect.stringContaining('* René\n  * Zoë and René – 速\n'),
    warnings: [expect.stringContaining('CHANGELOG.rst:4: ')],
  });
});

test('a manifest in Windows-1252 draws a warning too', async () => {
  expect(await debian(release(), bytes(manifest().replace('Sonar', 'Zoë')))).toEqual({
    text: expect.stringContaining(' -- Zoë Team'),
    warnings: [expect.stringContaining('package.xml:4: ')],
  });
});

test.each([
  ['a character cut short', '\xe9\x80 \xc3\xa9', 'é€ é'],
  ['an overlong form', '\xe0\x80\xaf \xc3\xa9', 'à€¯ é'],
  ['half of a surrogate pair', '\xed\xa0\x80 \xc3\xa9', 'í\u00a0€ é'],
])('%s is read as Windows-1252', (_, written, text) => {
  expect(decode(bytes(written))).toMatchObject({ text, firstInvalidLine: 1 });
});

// prettier-ignore
const PIECES = [
  'a', ' ', '\xe9', '\xc3\xa9', '\x96', '\xe2\x80\x93', '\x81', '\xc2\x81', '\xc3', '\xa9', '\xf0\x9f\xa4\x96', '\xf0\x9f',
  '\xed\xa0\x80', '\xf4\x90\x80\x80', '\xef\xbb\xbf', '\xef\xbf\xbd', '\xe2\x80\xa8', '\x85',
];
const line = fc.array(fc.constantFrom(...PIECES), { maxLength: 3 }).map((pieces) => pieces.join(''));
const rows = fc.array(line, { minLength: 1, maxLength: 6 });

test('any mix of UTF-8 and stray bytes comes back as the same bytes', () => {
  const file = fc.tuple(fc.constantFrom('', '\xef\xbb\xbf'), rows, fc.constantFrom('\n', '\r\n', '\r'));
  const files = sample(file, 300).map(([mark, lines, ending]) => mark + lines.join(ending));
  expect(files.filter((each) => encode(decode(bytes(each))).toString('latin1') !== each)).toEqual([]);
  const kinds = files
    .map((each) => decode(bytes(each)))
    .map(({ encoding, firstInvalidLine }) => `${encoding} ${!!firstInvalidLine}`);
  expect(new Set(kinds)).toEqual(new Set(['utf-8 false', 'utf-8 true', 'windows-1252 true']));
});

test('an edit leaves the bytes of the other lines', () => {
  const edit = fc.tuple(rows, fc.nat(6), fc.constantFrom(0, 1), fc.constantFrom([], ['new']));
  const wrong = sample(edit, 300).filter(([lines, place, count, added]) => {
    // Lines that read the same can be spelled in two ways, so each has its number in it.
    const numbered = lines.map((each, index) => `${index} ${each}`);
    const decoded = decode(bytes(numbered.join('\n')));
    const edited = decoded.text.split('\n');
    for (const each of [edited, numbered]) each.splice(place, count, ...added);
    return encode({ ...decoded, text: edited.join('\n') }).toString('latin1') !== numbered.join('\n');
  });
  expect(wrong).toEqual([]);
});

test('lines that read the same keep their own bytes, and a new line is UTF-8', () => {
  const decoded = decode(bytes('Zo\xeb\nZo\xc3\xab\nZo\xeb\n'));
  expect(encode({ ...decoded, text: `速\n${decoded.text}` })).toEqual(
    bytes('\xe9\x80\x9f\nZo\xeb\nZo\xc3\xab\nZo\xeb\n'),
  );
});
