import { isUtf8 } from 'node:buffer';
import { getOrCreate } from './collections';
import { applyEdits, type Edit } from './edit';
import { InputError } from './errors';
import { quote, splitLines } from './strings';

export type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'windows-1252';

/** A file's text, and what is needed to give back the same bytes. */
export interface Decoded {
  text: string;
  encoding: Encoding;
  bom: boolean;
  /** The first line that is not valid UTF-8. Its stray bytes are read as Windows-1252. */
  strayLine?: number;
  /** In a file with stray bytes: the bytes, as Latin-1, of each line outside ASCII, by its text and in order. */
  spellings?: Map<string, string[]>;
}

/** Bytes 0x80 to 0x9f of Windows-1252. Node's own decoder reads them as Latin-1 in some releases. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

export function newText(text: string): Decoded {
  return { text, encoding: 'utf-8', bom: false };
}

function detect(bytes: Buffer): Encoding {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  if (bytes.length >= 4 && bytes[0] && !bytes[1] && bytes[2] && !bytes[3]) return 'utf-16le';
  if (bytes.length >= 4 && !bytes[0] && bytes[1] && !bytes[2] && bytes[3]) return 'utf-16be';
  return 'utf-8';
}

function decodeAs(bytes: Buffer, encoding: Encoding): string {
  if (encoding === 'utf-8') return bytes.toString('utf8');
  if (bytes.length % 2 !== 0) {
    throw new InputError('the file starts as UTF-16 but ends in half a character. Save it again as UTF-8.');
  }
  return (encoding === 'utf-16be' ? Buffer.from(bytes).swap16() : bytes).toString('utf16le');
}

const LINE = /[^\r\n]+/g;
const BEYOND_ASCII = /[\x80-\uffff]/;

/** In bytes read as Latin-1: what has the shape of one character of UTF-8, or else one byte outside ASCII. */
const SEQUENCE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

function fromWindows(latin1: string): string {
  return latin1.replace(/[\x80-\x9f]/g, (char) => WINDOWS_1252.charAt(char.charCodeAt(0) - 0x80));
}

/** Reads all that is UTF-8 as such, and the rest as Windows-1252. A file with no UTF-8 in it is in Windows-1252. */
function decodeAroundStrays(bytes: Buffer): Decoded {
  const all = bytes.toString('latin1');
  const bom = all.startsWith('\xef\xbb\xbf');
  const spellings = new Map<string, string[]>();
  let encoding: Encoding = 'windows-1252';
  const readSequence = (sequence: string): string => {
    if (sequence.length === 1 || !isUtf8(Buffer.from(sequence, 'latin1'))) return fromWindows(sequence);
    encoding = 'utf-8';
    return Buffer.from(sequence, 'latin1').toString();
  };
  const text = all.slice(bom ? 3 : 0).replace(LINE, (row) => {
    if (!BEYOND_ASCII.test(row)) return row;
    const read = row.replace(SEQUENCE, readSequence);
    getOrCreate(spellings, read, () => []).push(row);
    return read;
  });
  const strayLine = splitLines(all).findIndex((row) => !isUtf8(Buffer.from(row, 'latin1'))) + 1;
  return { text, encoding, bom, strayLine, spellings };
}

export function decode(bytes: Buffer): Decoded {
  const encoding = detect(bytes);
  const text = decodeAs(bytes, encoding);
  if (encoding === 'utf-8' ? bytes.includes(0) : text.includes('\0')) {
    throw new InputError('the file holds NUL bytes, so it is binary or UTF-32. Save it as UTF-8 text.');
  }
  if (encoding === 'utf-8' && !isUtf8(bytes)) return decodeAroundStrays(bytes);
  const bom = text.startsWith('\ufeff');
  return { text: bom ? text.slice(1) : text, encoding, bom };
}

function windowsByte(char: string): string {
  const index = WINDOWS_1252.indexOf(char);
  if (index >= 0) return String.fromCharCode(0x80 + index);
  throw new InputError(
    `the file is in Windows-1252, which cannot hold ${quote(char)}. Save it as UTF-8, then run this again.`,
  );
}

/** UTF-8, but for the lines that were read with stray bytes and are still there, which get those bytes back. */
function withStrays(text: string, spellings: Map<string, string[]>): Buffer {
  const used = new Map<string, number>();
  const spell = (row: string): string => {
    if (!BEYOND_ASCII.test(row)) return row;
    const count = used.get(row) ?? 0;
    used.set(row, count + 1);
    return spellings.get(row)?.[count] ?? Buffer.from(row).toString('latin1');
  };
  return Buffer.from(text.replace(LINE, spell), 'latin1');
}

export function encode({ text, encoding, bom, spellings }: Decoded): Buffer {
  if (encoding === 'utf-8' && spellings)
    return Buffer.concat([Buffer.from(bom ? '\ufeff' : ''), withStrays(text, spellings)]);
  if (encoding === 'windows-1252') {
    return Buffer.from((bom ? '\xef\xbb\xbf' : '') + text.replace(/[\u0100-\u{10ffff}]/gu, windowsByte), 'latin1');
  }
  const bytes = Buffer.from(bom ? `\ufeff${text}` : text, encoding === 'utf-8' ? 'utf8' : 'utf16le');
  return encoding === 'utf-16be' ? bytes.swap16() : bytes;
}

export function keepByteOrderMark(text: string | null, edited: string): string {
  return text?.startsWith('\ufeff') ? `\ufeff${edited}` : edited;
}

/** Edits a file so that all new text is UTF-8, while each old line keeps its bytes. */

export function encodeWithEdits(before: Decoded, edits: Edit[]): Buffer {
  const text = applyEdits(before.text, edits);
  if (!before.spellings) return encode({ ...before, encoding: 'utf-8', text });
  // A new line can read the same as an old one with stray bytes, and must not take them over.
  const spellings = new Map([...before.spellings].map(([row, known]) => [row, [...known]]));
  for (const { start, text: added } of [...edits].sort((a, b) => b.start - a.start)) {
    for (const row of splitLines(added).filter((each) => spellings.has(each))) {
      const above = splitLines(before.text.slice(0, start)).filter((each) => each === row).length;
      spellings.get(row)?.splice(above, 0, Buffer.from(row).toString('latin1'));
    }
  }
  return encode({ ...before, encoding: 'utf-8', text, spellings });
}
