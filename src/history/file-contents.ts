/**
 * The contents of old files, for the proofs that need them. A proof does not read anything itself: it asks here, and
 * fails if a file is not there yet. load/file-contents.ts then reads all such files at once and runs the proof again.
 */

export class FileContents {
  /** The ids that were asked for and are not read yet. */
  private wanted = new Set<string>();
  /** A file that cannot be read as text has the value `undefined`. */
  private readonly texts: Map<string, string | undefined>;

  constructor(knownTexts: Map<string, string>) {
    this.texts = new Map(knownTexts);
  }

  /** The text for each id, or `undefined` unless all are known. A file that does not exist has no id, and no text. */
  getAll(ids: (string | undefined)[]): string[] | undefined {
    const found: string[] = [];
    for (const id of ids) {
      const text = id === undefined ? '' : this.texts.get(id);
      if (text !== undefined) found.push(text);
      else if (id !== undefined && !this.texts.has(id)) this.wanted.add(id);
    }
    return found.length === ids.length ? found : undefined;
  }

  /** The ids that were asked for in vain since the last call. */
  takeWanted(): string[] {
    const ids = [...this.wanted];
    this.wanted = new Set();
    return ids;
  }

  add(id: string, text: string | undefined): void {
    this.texts.set(id, text);
  }
}
