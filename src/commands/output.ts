import { TemplateError } from '../emit/template';
import { writeFiles } from '../host/write';

/** What a converter made. */
export interface TextResult {
  /** Empty if all went to files. */
  text: string;
  written: string[];
}

/** Writes a result to `file`, or else returns it. */
export function deliver(text: string, file: string | undefined): TextResult {
  if (file === undefined || file === '-') return { text, written: [] };
  writeFiles([{ path: file, bytes: Buffer.from(text) }]);
  return { text: '', written: [file] };
}

/** Blames the user's template, not the changelog, for a fault in the template. */
export function withTemplate<T>(file: string | undefined, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof TemplateError) error.file = file;
    throw error;
  }
}
