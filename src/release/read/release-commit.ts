/** Searches the history for the commit that holds a release: its version, and its sections as they were reviewed. */
import { parseLayout } from '../../changelog/layout';
import { NO_VERSION, versionKey } from '../../changelog/version';
import { readCommitterEmail } from '../../git/commits';
import { readFirstParentChanges, type ChangedFile, type Commit } from '../../git/log';
import { readBlobIds } from '../../git/objects';
import type { Repository } from '../../history/load/repository';
import { isCatchUpMerge } from '../../history/messages';
import { decodeFile } from '../../host/read';
import { isManifestPath } from '../../manifest/file-names';
import { parseManifest } from '../../manifest/parse';
import { tryOrUndefined } from '../../text/errors';
import type { EditablePackage } from '../../workspace/editable';
import type { Landing } from '../facts';
import { sectionText } from '../stamp';

function parseManifestVersion(path: string, bytes: Buffer): string | undefined {
  return tryOrUndefined(() => versionKey(parseManifest(decodeFile(path, bytes).text).version));
}

function parseReleaseSection(path: string, bytes: Buffer, version: string): string | undefined {
  return tryOrUndefined(() => sectionText(parseLayout(decodeFile(path, bytes).text), version));
}

export class ReleaseCommitSearch {
  /** By path from the root: the version that each package.xml of the release has, and the section of each changelog. */
  private readonly expected = new Map<string, string>();
  /** The manifests of the packages that have the version, but no section for it. */
  private readonly manifestsWithoutSection: string[] = [];

  constructor(
    private readonly repository: Repository,
    packages: EditablePackage[],
    private readonly version: string,
  ) {
    for (const { layout, manifestPath, changelogPath } of packages) {
      const section = sectionText(layout, version);
      if (section === undefined) {
        this.manifestsWithoutSection.push(repository.toGitPath(manifestPath));
      } else {
        this.expected.set(repository.toGitPath(manifestPath), versionKey(version));
        this.expected.set(repository.toGitPath(changelogPath), section);
      }
    }
  }

  private parseVersionOrSection(path: string, id: string | undefined, blobs: Map<string, Buffer>): string | undefined {
    const bytes = id && blobs.get(id);
    if (!bytes) return undefined;
    return isManifestPath(path) ? parseManifestVersion(path, bytes) : parseReleaseSection(path, bytes, this.version);
  }

  private readVersionsAndSections(commit: string, paths: string[]): (string | undefined)[] {
    const { root, readBlobs } = this.repository;
    const ids = readBlobIds(root, commit, paths);
    const blobs = readBlobs(ids.values());
    return paths.map((path) => this.parseVersionOrSection(path, ids.get(path), blobs));
  }

  /** Reads a commit, and tells whether it has the version and the same sections. */
  holdsRelease(commit: string): boolean {
    const found = this.readVersionsAndSections(commit, [...this.expected.keys()]);
    return [...this.expected.values()].every((expected, index) => found[index] === expected);
  }

  /**
   * Walks the first-parent history back from `tip`. Returns the first commit that changed a file whose previous version
   * or section passes `isSought`, or `undefined` if a shallow clone does not show it.
   */
  private async findChange(
    tip: string,
    isSought: (path: string, before: string | undefined) => boolean,
  ): Promise<Commit | undefined> {
    const { root, facts, readBlobs } = this.repository;
    const commits = await readFirstParentChanges(root, tip, [...this.expected.keys(), ...this.manifestsWithoutSection]);
    // It is nearly always one of the newest, and changelogs are large, so the files are read in growing batches.
    for (let start = 0, size = 2; start < commits.length; start += size, size *= 4) {
      const batch = commits.slice(start, start + size);
      const blobs = readBlobs(batch.flatMap(({ files }) => files.flatMap(({ before }) => before ?? [])));
      const isSoughtFile = ({ path, before }: ChangedFile): boolean =>
        isSought(path, this.parseVersionOrSection(path, before, blobs));
      const found = batch.find(({ files }) => files.some(isSoughtFile));
      // Where a shallow clone is cut off, every file looks new.
      if (found && (found.parents.length > 0 || !facts.isShallow)) return found;
    }
    return undefined;
  }

  /** A package that was added after the release, or then raised from 0.0.0, is no part of it. */
  private wasOtherRelease(before: string | undefined): boolean {
    return before !== undefined && before !== NO_VERSION && before !== versionKey(this.version);
  }

  /** The commit on the first-parent history of `tip` that brought the release in, or last changed one of its sections. */
  async readLanding(tip: string): Promise<Landing | undefined> {
    const commit = await this.findChange(tip, (path, before) =>
      this.expected.has(path) ? before !== this.expected.get(path) : this.wasOtherRelease(before),
    );
    return commit && { ...commit, committerEmail: readCommitterEmail(this.repository.root, commit.id) };
  }

  /**
   * The commit on that history that set the version or stamped the sections, whatever was corrected after it.
   * There is none if only the work tree has the version.
   */
  async findStamping(tip: string): Promise<Commit | undefined> {
    const manifests = [...this.expected.keys(), ...this.manifestsWithoutSection].filter(isManifestPath);
    if (!this.readVersionsAndSections(tip, manifests).includes(versionKey(this.version))) return undefined;
    return this.findChange(tip, (path, before) =>
      isManifestPath(path) ? this.wasOtherRelease(before) : before === undefined,
    );
  }

  /** For a merge, the head of its pull request, since that lacks what was merged while the pull request was open. */
  async findReviewedCommit(landing: Commit): Promise<string | undefined> {
    const merged = landing.parents.slice(1).find((parent) => this.holdsRelease(parent));
    if (merged === undefined) return landing.id;
    if (!isCatchUpMerge(landing)) return merged;
    const earlier = await this.readLanding(merged);
    return earlier && this.findReviewedCommit(earlier);
  }
}
