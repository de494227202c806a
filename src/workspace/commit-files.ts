/** Reads files and finds packages in a commit, from git's objects and never from the work tree. */
import { join, posix } from 'node:path';
import type { BlobReader } from '../git/blob-store';
import { listExportedFiles, listTree, type TreeFile } from '../git/objects';
import { displayPath, pathFrom } from '../host/paths';
import { decodeFile } from '../host/read';
import { MANIFEST_NAME } from '../manifest/file-names';
import { getOrCreate } from '../text/collections';
import type { Decoded } from '../text/encoding';
import { InputError, RunError } from '../text/errors';
import { foldersAbove, lastPathPart, parentFolder, pathInFolder } from '../text/folders';
import { compareText } from '../text/strings';
import { describePackageFiles, IGNORE_MARKERS, type PackageFiles } from './find-packages';

/** As many links as Linux follows in one path. */
const MOST_LINKS = 40;

/** Its public methods take and return paths from the working directory, as the readers of the work tree do. */
export class CommitFiles {
  private readonly tree: Map<string, TreeFile>;
  /** The names of the files and folders in each folder. */
  private readonly folders = new Map<string, Set<string>>();
  private readonly onlyPlanned: Set<string>;
  private readonly contents = new Map<string, Buffer>();

  /** `planned` has new contents by their paths from the root. With them, this is a commit that is not made yet. */
  constructor(
    private readonly root: string,
    private readonly readBlobs: BlobReader,
    private readonly commit: string,
    planned = new Map<string, Buffer>(),
  ) {
    this.tree = listTree(root, commit);
    this.onlyPlanned = new Set([...planned.keys()].filter((gitPath) => !this.tree.has(gitPath)));
    for (const [gitPath, bytes] of planned) {
      const id = `planned ${gitPath}`;
      this.tree.set(gitPath, { id, isLink: false });
      this.contents.set(id, bytes);
    }
    for (const gitPath of this.tree.keys()) this.addToFolder(gitPath);
    this.loadContents([...this.tree.values()].filter(({ isLink }) => isLink));
  }

  private addToFolder(gitPath: string): void {
    const folder = parentFolder(gitPath);
    if (folder !== '' && !this.folders.has(folder)) this.addToFolder(folder);
    getOrCreate(this.folders, folder, () => new Set<string>()).add(lastPathPart(gitPath));
  }

  private loadContents(files: TreeFile[]): void {
    const missing = files.map(({ id }) => id).filter((id) => !this.contents.has(id));
    if (missing.length > 0) for (const [id, bytes] of this.readBlobs(missing)) this.contents.set(id, bytes);
  }

  /** A file that the commit has but this clone lacks is no fault of the commit, so it stops the command. */
  private requireContent({ id }: TreeFile, path: string): Buffer {
    const bytes = this.contents.get(id);
    if (bytes) return bytes;
    throw new RunError(
      'this clone lacks the content of this file, and has no remote to get it from. Use a clone that was made without --filter.',
      { file: path },
    );
  }

  /** The path without links. It is `undefined` if a link leads out of the repository, or in a circle. */
  private followLinks(gitPath: string): string | undefined {
    let current = gitPath;
    for (let count = 0; count < MOST_LINKS; count++) {
      const link = [current, ...foldersAbove(current)].findLast((each) => this.tree.get(each)?.isLink);
      if (link === undefined) return current;
      const target = this.requireContent(
        this.tree.get(link) as TreeFile,
        displayPath(join(this.root, link)),
      ).toString();
      current = posix.join(parentFolder(link), target, current.slice(link.length)).replace(/^\.\/?$|\/$/, '');
      if (posix.isAbsolute(target) || current === '..' || current.startsWith('../')) return undefined;
    }
    return undefined;
  }

  private findFile(path: string): TreeFile | undefined {
    const gitPath = this.followLinks(pathFrom(this.root, path));
    return gitPath === undefined ? undefined : this.tree.get(gitPath);
  }

  has(path: string): boolean {
    return this.findFile(path) !== undefined;
  }

  /** The path as git names it, with the commit's links followed. */
  toGitPath(path: string): string {
    const gitPath = pathFrom(this.root, path);
    return this.followLinks(gitPath) ?? gitPath;
  }

  /** Reads several files in one call of git, so that `read` needs none for them. */
  preload(paths: string[]): void {
    const files = paths.map((path) => this.findFile(path));
    this.loadContents(files.filter((file) => file !== undefined));
    files.forEach((file, index) => file && this.requireContent(file, paths[index] as string));
  }

  readonly read = (path: string): Decoded => {
    this.preload([path]);
    const bytes = this.contents.get(this.findFile(path)?.id ?? '');
    if (bytes) return decodeFile(path, bytes);
    throw new InputError('the commit does not hold this file, or holds only a link to it. Commit the file itself.', {
      file: path,
    });
  };

  listAttributeFiles(): string[] {
    const gitPaths = [...this.folders].flatMap(([folder, names]) =>
      names.has('.gitattributes') ? pathInFolder(folder, '.gitattributes') : [],
    );
    return gitPaths.map((gitPath) => displayPath(join(this.root, gitPath)));
  }

  /** Those of `paths` that `git archive` leaves out. git cannot tell that of a file which is only planned. */
  listNotExported(paths: string[]): Set<string | undefined> {
    const hasAttribute = (path: string): boolean => {
      const file = this.findFile(path);
      this.preload([path]);
      return !!file && this.requireContent(file, path).includes('export-ignore');
    };
    const committed = paths.filter((path) => this.has(path) && !this.onlyPlanned.has(this.toGitPath(path)));
    if (committed.length === 0 || !this.listAttributeFiles().some(hasAttribute)) return new Set();
    const exported = listExportedFiles(
      this.root,
      this.commit,
      committed.map((path) => this.toGitPath(path)),
    );
    return new Set(committed.filter((path) => !exported.has(this.toGitPath(path))));
  }

  /** The packages that catkin_pkg would find. Like catkin_pkg, it finds a package again under each link to its folder. */
  findPackages(): PackageFiles[] {
    // The order is by the paths from the root, so that findings do not depend on the working directory.
    const gitPath = ({ folder }: PackageFiles): string => pathFrom(this.root, folder);
    return this.searchFolder('', []).sort((a, b) => compareText(gitPath(a), gitPath(b)));
  }

  /** `entered` has the real folders on the way here, so that a link to one of them ends the search. */
  private searchFolder(gitPath: string, entered: string[]): PackageFiles[] {
    const realFolder = this.followLinks(gitPath);
    const listed = realFolder === undefined ? undefined : this.folders.get(realFolder);
    if (realFolder === undefined || !listed || entered.includes(realFolder)) return [];
    const names = [...listed];
    const isPackage = this.tree.has(pathInFolder(realFolder, MANIFEST_NAME));
    if (names.some((name) => IGNORE_MARKERS.includes(name)) && !(isPackage && gitPath === '')) return [];
    if (isPackage) {
      const folder = displayPath(join(this.root, gitPath));
      // bloom takes a changelog that is a broken link for a missing one, but fails on such a package.xml.
      const fileNames = names.filter((name) => name === MANIFEST_NAME || this.has(posix.join(folder, name)));
      return [describePackageFiles(folder, fileNames)];
    }
    return names
      .filter((name) => !name.startsWith('.') && this.tree.get(pathInFolder(realFolder, name))?.isLink !== false)
      .flatMap((name) => this.searchFolder(pathInFolder(gitPath, name), [...entered, realFolder]));
  }
}
