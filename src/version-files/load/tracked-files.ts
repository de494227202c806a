/** Reads the files of a repository, and collects the edits that a release plans for them. Nothing is written. */
import { join } from 'node:path';
import { listTrackedFiles } from '../../git/checkout';
import { changesText } from '../../host/changes';
import { displayPath, pathFrom, realPath } from '../../host/paths';
import { readFile } from '../../host/read';
import type { Reporter } from '../../host/reporter';
import { getOrCreate } from '../../text/collections';
import type { FileChange } from '../../text/edit';
import type { Decoded } from '../../text/encoding';
import { inFile, tryOrError, UserError, type Warning } from '../../text/errors';
import { lastPathPart } from '../../text/folders';
import type { RepositoryFiles } from '../format';

/** Paths are from the root of the repository. If symbolic links give a file two paths, it still gets one change. */
export class TrackedFiles implements RepositoryFiles {
  private readonly root: string;
  private readonly tracked: Set<string>;
  /** The keys are paths as messages show them. */
  private readonly changes = new Map<string, FileChange>();
  private readonly warnedLines = new Set<string>();

  constructor(
    root: string,
    private readonly reporter: Reporter,
    files = listTrackedFiles(root),
  ) {
    this.root = realPath(root);
    this.tracked = new Set(files);
  }

  /** Converts a path from the working directory into one from the root. Symbolic links are resolved. */
  toGitPath(path: string): string {
    return pathFrom(this.root, realPath(path));
  }

  private resolveLinks(path: string): string {
    return this.toGitPath(join(this.root, path));
  }

  private toDisplayPath(path: string): string {
    return displayPath(realPath(join(this.root, path)));
  }

  isTracked(path: string): boolean {
    return this.tracked.has(this.resolveLinks(path));
  }

  listNamed(name: string): string[] {
    const named = [...this.tracked].filter((path) => lastPathPart(path) === name);
    const targets = new Set(named.map((path) => this.resolveLinks(path)));
    return [...targets].filter((path) => this.tracked.has(path));
  }

  private loadChange(path: string, alreadyRead?: Decoded): FileChange {
    const shown = this.toDisplayPath(path);
    return getOrCreate(this.changes, shown, () => {
      const before = alreadyRead ?? readFile(shown);
      return { path: shown, before, after: before.text };
    });
  }

  read<T>(path: string, parse: (text: string) => T): T {
    const change = this.loadChange(path);
    return inFile(change.path, () => parse(change.after));
  }

  readOriginal<T>(path: string, parse: (text: string) => T): T {
    const change = this.loadChange(path);
    return inFile(change.path, () => parse(change.before?.text ?? ''));
  }

  /** With `alreadyRead`, the file is not read from the disk again. */
  update(path: string, edit: (text: string) => string, alreadyRead?: Decoded): void {
    const change = this.loadChange(path, alreadyRead);
    change.after = inFile(change.path, () => edit(change.after));
  }

  updateOrWarn(path: string, edit: (text: string) => string): void {
    const result = tryOrError(() => this.update(path, edit));
    if (result instanceof UserError)
      this.warn(path, { message: `no version in this file is changed: ${result.message}`, line: result.line });
  }

  /** Warns at most once for each line, because several packages can share a file. */
  warn(path: string, warning: Warning): void {
    const shown = this.toDisplayPath(path);
    const place = `${shown}:${warning.line}`;
    if (!this.warnedLines.has(place)) this.reporter.warn(shown, warning);
    this.warnedLines.add(place);
  }

  listChanges(): FileChange[] {
    return [...this.changes.values()].filter(changesText);
  }
}
