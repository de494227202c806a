import { expect, test } from 'vitest';
import { decode, encode } from '../../src/text/encoding';
import { folderWith, manifest, release } from '../support/files';
import { rep132 } from '../support/programs';

const TEXT = release('* Tilt in ° – by Zoë', '', '        * “nested”').replace('* Tilt', '*       Tilt');
const utf16 = (text) => Buffer.from(text, 'utf16le');
const WINDOWS = Buffer.from(TEXT.replace('–', '\x96').replace('“', '\x93').replace('”', '\x94'), 'latin1');

function debian(changelog, xml = manifest()) {
  return rep132(folderWith({ 'my päckage/package.xml': xml, 'my päckage/CHANGELOG.rst': changelog }), 'debian');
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
])('%s gives the result of a clean file, and the same bytes back', (_, save) => {
  expect(debian(save(TEXT), save(manifest()))).toEqual({ ...debian(TEXT), status: 0, stderr: '' });
  expect(encode(decode(Buffer.from(save(TEXT))))).toEqual(Buffer.from(save(TEXT)));
});

test('Windows-1252 does so with a warning', () => {
  expect(debian(WINDOWS)).toEqual({
    status: 0,
    stdout: debian(TEXT).stdout,
    stderr: expect.stringMatching(/CHANGELOG.rst:3: warning: .*Windows-1252/),
  });
  expect(encode(decode(WINDOWS))).toEqual(WINDOWS);
  expect(() => encode({ ...decode(WINDOWS), text: '速' })).toThrow(/cannot hold "速"/);
});

test('one stray byte is named by its line, and garbles no other', () => {
  const mixed = Buffer.concat([Buffer.from(release('* Zoë')), Buffer.from('* 5°\n', 'latin1')]);
  expect(debian(mixed)).toMatchObject({
    stdout: expect.stringContaining('* Zoë\n  * 5°'),
    stderr: expect.stringContaining('CHANGELOG.rst:4: warning'),
  });
});

test('a manifest in Windows-1252 draws a warning too', () => {
  const xml = Buffer.from(manifest().replace('Sonar', 'Zoë'), 'latin1');
  expect(debian(release(), xml)).toMatchObject({
    stdout: expect.stringContaining(' -- Zoë Team'),
    stderr: expect.stringContaining('package.xml:4: warning'),
  });
});

test('import takes a non-breaking space for a plain one', () => {
  expect(rep132(folderWith(), 'import -', { input: '##\u00a01.0.0\n\n-\u00a0One\n' }).stdout).toContain(
    '1.0.0\n-----\n* One\n',
  );
});
