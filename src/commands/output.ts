import { TemplateError } from '../emit/template';
import { print } from '../host/terminal';
import { writeFiles } from '../host/write';

/** Sends a result to `file`, or to standard output. */
export function deliver(text: string, file: string | undefined): void {
  if (file === undefined || file === '-') print(text);
  else writeFiles([{ path: file, bytes: Buffer.from(text) }]);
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
