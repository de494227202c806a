import { isUtf8 } from 'node:buffer';
import { InputError } from './errors';
import { quote, splitLines } from './strings';

export type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'windows-1252';

/** A file's text, and what is needed to give back the same bytes. */
export interface Decoded {
  text: string;
  encoding: Encoding;
  bom: boolean;
  /** For Windows-1252: the first line that is not valid UTF-8. */
  strayLine?: number;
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
  return isUtf8(bytes) ? 'utf-8' : 'windows-1252';
}

function textOf(bytes: Buffer, encoding: Encoding): string {
  if (encoding === 'utf-8') return bytes.toString('utf8');
  if (encoding === 'windows-1252') {
    const text = bytes.toString('latin1').replace(/^\xef\xbb\xbf/, '\ufeff');
    return text.replace(/[\x80-\x9f]/g, (char) => WINDOWS_1252.charAt(char.charCodeAt(0) - 0x80));
  }
  if (bytes.length % 2 !== 0) {
    throw new InputError('the file starts as UTF-16 but ends in half a character. Save it again as UTF-8.');
  }
  return (encoding === 'utf-16be' ? Buffer.from(bytes).swap16() : bytes).toString('utf16le');
}

export function decode(bytes: Buffer): Decoded {
  const encoding = detect(bytes);
  const text = textOf(bytes, encoding);
  if (encoding === 'utf-8' ? bytes.includes(0) : text.includes('\0')) {
    throw new InputError('the file holds NUL bytes, so it is binary or UTF-32. Save it as UTF-8 text.');
  }
  const bom = text.startsWith('\ufeff');
  const isStray = (row: string): boolean => !isUtf8(Buffer.from(row, 'latin1'));
  const strayLine =
    encoding === 'windows-1252' ? splitLines(bytes.toString('latin1')).findIndex(isStray) + 1 : undefined;
  return { text: bom ? text.slice(1) : text, encoding, bom, strayLine };
}

/** The text for a reader. One stray byte does not garble the lines that are UTF-8, but it cannot be written back. */
export function bestReading({ text, encoding }: Decoded): string {
  if (encoding !== 'windows-1252') return text;
  return text.replace(/[^\r\n]+/g, (row) => {
    const bytes = encode({ text: row, encoding, bom: false });
    return isUtf8(bytes) ? bytes.toString() : row;
  });
}

function windowsByte(char: string): string {
  const index = WINDOWS_1252.indexOf(char);
  if (index >= 0) return String.fromCharCode(0x80 + index);
  throw new InputError(
    `the file is in Windows-1252, which cannot hold ${quote(char)}. Save it as UTF-8, then run this again.`,
  );
}

export function encode({ text, encoding, bom }: Decoded): Buffer {
  if (encoding === 'windows-1252') {
    return Buffer.from((bom ? '\xef\xbb\xbf' : '') + text.replace(/[\u0100-\u{10ffff}]/gu, windowsByte), 'latin1');
  }
  const bytes = Buffer.from(bom ? `\ufeff${text}` : text, encoding === 'utf-8' ? 'utf8' : 'utf16le');
  return encoding === 'utf-16be' ? bytes.swap16() : bytes;
}
