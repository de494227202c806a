import { isUtf8 } from 'node:buffer';
import { getOrCreate } from './collections';
import { InputError } from './errors';
import { quote, splitLines } from './strings';

export type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'windows-1252';

/** A file's text, with what is needed to encode it to the same bytes again. */
export interface Decoded {
  text: string;
  encoding: Encoding;
  bom: boolean;
  /** The number of the first line that is not valid UTF-8. The invalid bytes are read as Windows-1252. */
  firstInvalidLine?: number;
  /**
   * Only for a file with invalid bytes. It maps the text of each non-ASCII line to its original bytes (as a Latin-1
   * string), with one entry for each time that the line occurs.
   */
  originalBytes?: Map<string, string[]>;
}

/** Bytes 0x80 to 0x9f of Windows-1252. Node's own decoder reads them as Latin-1 in some releases. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** The contents of a new file: UTF-8 without a byte order mark. */
export function newUtf8File(text: string): Decoded {
  return { text, encoding: 'utf-8', bom: false };
}

/** Recognizes UTF-16 by its byte order mark, or by the NUL bytes of its first two characters. */
function detectEncoding(bytes: Buffer): Encoding {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  if (bytes.length >= 4 && bytes[0] && !bytes[1] && bytes[2] && !bytes[3]) return 'utf-16le';
  if (bytes.length >= 4 && !bytes[0] && bytes[1] && !bytes[2] && bytes[3]) return 'utf-16be';
  return 'utf-8';
}

function decodeAs(bytes: Buffer, encoding: Encoding): string {
  if (encoding === 'utf-8') return bytes.toString('utf8');
  if (bytes.length % 2 !== 0) {
    throw new InputError('the file is UTF-16, but its last character is cut off. Save it again as UTF-8.');
  }
  return (encoding === 'utf-16be' ? Buffer.from(bytes).swap16() : bytes).toString('utf16le');
}

const LINE = /[^\r\n]+/g;
const BEYOND_ASCII = /[\x80-\uffff]/;

/** For bytes read as Latin-1: matches a multi-byte sequence of UTF-8, or else a single non-ASCII byte. */
const SEQUENCE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

function fromWindows1252(latin1: string): string {
  return latin1.replace(/[\x80-\x9f]/g, (char) => WINDOWS_1252.charAt(char.charCodeAt(0) - 0x80));
}

/**
 * Decodes valid sequences as UTF-8 and all other bytes as Windows-1252. The file counts as Windows-1252 if it has no
 * valid multi-byte sequence.
 */
function decodeWithInvalidBytes(bytes: Buffer): Decoded {
  const all = bytes.toString('latin1');
  const bom = all.startsWith('\xef\xbb\xbf');
  const originalBytes = new Map<string, string[]>();
  let encoding: Encoding = 'windows-1252';
  const readSequence = (sequence: string): string => {
    if (sequence.length === 1 || !isUtf8(Buffer.from(sequence, 'latin1'))) return fromWindows1252(sequence);
    encoding = 'utf-8';
    return Buffer.from(sequence, 'latin1').toString();
  };
  const text = all.slice(bom ? 3 : 0).replace(LINE, (row) => {
    if (!BEYOND_ASCII.test(row)) return row;
    const read = row.replace(SEQUENCE, readSequence);
    getOrCreate(originalBytes, read, () => []).push(row);
    return read;
  });
  const firstInvalidLine = splitLines(all).findIndex((row) => !isUtf8(Buffer.from(row, 'latin1'))) + 1;
  return { text, encoding, bom, firstInvalidLine, originalBytes };
}

export function decode(bytes: Buffer): Decoded {
  const encoding = detectEncoding(bytes);
  const text = decodeAs(bytes, encoding);
  if (encoding === 'utf-8' ? bytes.includes(0) : text.includes('\0')) {
    throw new InputError('the file holds NUL bytes, so it is binary or UTF-32. Save it as UTF-8 text.');
  }
  if (encoding === 'utf-8' && !isUtf8(bytes)) return decodeWithInvalidBytes(bytes);
  const bom = text.startsWith('\ufeff');
  return { text: bom ? text.slice(1) : text, encoding, bom };
}

function toWindows1252(char: string): string {
  const index = WINDOWS_1252.indexOf(char);
  if (index >= 0) return String.fromCharCode(0x80 + index);
  throw new InputError(
    `the file is in Windows-1252, which cannot hold ${quote(char)}. Save it as UTF-8, then run this again.`,
  );
}

/** Encodes as UTF-8, except that each line which is unchanged since decoding gets its original bytes back. */
function encodeWithOriginalBytes(text: string, originalBytes: Map<string, string[]>): Buffer {
  const used = new Map<string, number>();
  const encodeLine = (row: string): string => {
    if (!BEYOND_ASCII.test(row)) return row;
    const count = used.get(row) ?? 0;
    used.set(row, count + 1);
    return originalBytes.get(row)?.[count] ?? Buffer.from(row).toString('latin1');
  };
  return Buffer.from(text.replace(LINE, encodeLine), 'latin1');
}

export function encode({ text, encoding, bom, originalBytes }: Decoded): Buffer {
  if (encoding === 'utf-8' && originalBytes)
    return Buffer.concat([Buffer.from(bom ? '\ufeff' : ''), encodeWithOriginalBytes(text, originalBytes)]);
  if (encoding === 'windows-1252') {
    return Buffer.from((bom ? '\xef\xbb\xbf' : '') + text.replace(/[\u0100-\u{10ffff}]/gu, toWindows1252), 'latin1');
  }
  const bytes = Buffer.from(bom ? `\ufeff${text}` : text, encoding === 'utf-8' ? 'utf8' : 'utf16le');
  return encoding === 'utf-16be' ? bytes.swap16() : bytes;
}

/** Puts a byte order mark in front of `edited` if the original `text` had one. */
export function keepByteOrderMark(text: string | null, edited: string): string {
  return text?.startsWith('\ufeff') ? `\ufeff${edited}` : edited;
}
