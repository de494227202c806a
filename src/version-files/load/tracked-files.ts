/** The files of a repository as a release rewrites them, step by step. Two ways to one file lead to one text. */
import { join } from 'node:path';
import { listTrackedFiles } from '../../git/checkout';
import { changesText } from '../../host/changes';
import { displayPath, realPath } from '../../host/paths';
import { readFile } from '../../host/read';
import { getOrCreate } from '../../text/collections';
import type { FileChange } from '../../text/edit';
import type { Decoded } from '../../text/encoding';
import { inFile } from '../../text/errors';
import { lastPathPart } from '../../text/folders';

export class TrackedTexts {
  /** From the root. */
  private readonly tracked: string[];
  private readonly changes = new Map<string, FileChange>();
  private readonly absolutes: Set<string>;

  constructor(private readonly root: string) {
    this.root = realPath(root);
    this.tracked = listTrackedFiles(root);
    this.absolutes = new Set(this.tracked.map((path) => join(this.root, path)));
  }

  /** Whether git tracks the file that `path` leads to. */
  has(path: string): boolean {
    return this.absolutes.has(realPath(path));
  }

  /** The real paths of the tracked files of that name. */
  named(name: string): string[] {
    const paths = this.tracked
      .filter((path) => lastPathPart(path) === name)
      .map((path) => realPath(join(this.root, path)));
    return [...new Set(paths)].filter((path) => this.absolutes.has(path));
  }

  private changeOf(path: string, known?: Decoded): FileChange {
    const real = displayPath(realPath(path));
    return getOrCreate(this.changes, real, () => {
      const before = known ?? readFile(real);
      return { path: real, before, after: before.text };
    });
  }

  /** Gives the text so far to `reader`, and blames the file for what that throws. */
  read<T>(path: string, reader: (text: string) => T): T {
    const change = this.changeOf(path);
    return inFile(change.path, () => reader(change.after));
  }

  /** `known` is the file as it was read already. */
  update(path: string, updater: (text: string) => string, known?: Decoded): void {
    this.changeOf(path, known).after = this.read(path, updater);
  }

  changed(): FileChange[] {
    return [...this.changes.values()].filter(changesText);
  }
}
