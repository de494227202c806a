/** Finds the commit that holds a release as HEAD has it: its version, and its sections as they were reviewed. */
import { versionKey } from '../../changelog/version';
import { isShallow } from '../../git/commits';
import { readFirstParentChanges, type ChangedFile, type Commit } from '../../git/log';
import { readBlobIds } from '../../git/objects';
import type { Repository } from '../../history/load/repository';
import { isCatchUpMerge } from '../../history/messages';
import { decodeFile } from '../../host/read';
import { isManifestPath } from '../../manifest/file-names';
import { RunError, unlessError } from '../../text/errors';
import type { EditablePackage } from '../../workspace/editable';
import { loadPackage } from '../../workspace/package';
import { NO_VERSION } from '../choose-version';
import { sectionText } from '../stamp';

export class ReleaseFiles {
  /** From the root: what each file of a stamped package has to say. */
  private readonly wanted = new Map<string, string | undefined>();
  /** The manifests of the packages that have the version, but no section for it. */
  private readonly unstamped: string[] = [];

  constructor(
    private readonly repository: Repository,
    packages: EditablePackage[],
    private readonly version: string,
  ) {
    for (const { layout, manifestPath, changelogPath } of packages) {
      const section = sectionText(layout, version);
      if (section === undefined) this.unstamped.push(repository.toGitPath(manifestPath));
      else
        this.wanted
          .set(repository.toGitPath(manifestPath), versionKey(version))
          .set(repository.toGitPath(changelogPath), section);
    }
  }

  /** The version of a manifest, or the section of a changelog. */
  private essenceOf(path: string, bytes: Buffer | undefined): string | undefined {
    if (!bytes) return undefined;
    const files = {
      folder: '',
      manifest: undefined,
      changelog: undefined,
      [isManifestPath(path) ? 'manifest' : 'changelog']: path,
    };
    const own = loadPackage(files, () => decodeFile(path, bytes));
    const manifest = unlessError(own.manifest)?.manifest;
    return manifest
      ? versionKey(manifest.version)
      : sectionText(unlessError(own.readChangelog())?.layout, this.version);
  }

  holds(commit: string): boolean {
    const { root, readBlobs } = this.repository;
    const ids = readBlobIds(root, commit, this.wanted.keys());
    const blobs = readBlobs(ids.values());
    return [...this.wanted].every(
      ([path, essence]) => this.essenceOf(path, blobs.get(ids.get(path) ?? '')) === essence,
    );
  }

  /** The commit on the first parents of `tip` that brought the release, or last changed it. */
  async landing(tip: string): Promise<Commit> {
    const { root, readBlobs } = this.repository;
    const paths = [...this.wanted.keys(), ...this.unstamped];
    const steps = await readFirstParentChanges(root, tip, paths);
    for (let [at, batch] = [0, 2]; at < steps.length; at += batch, batch *= 4) {
      const some = steps.slice(at, at + batch);
      const blobs = readBlobs(some.flatMap(({ files }) => files.flatMap(({ before }) => before ?? [])));
      const brings = ({ path, before }: ChangedFile): boolean => {
        const old = this.essenceOf(path, blobs.get(before ?? ''));
        // A package that was added or aligned afterwards is no part of the release.
        return this.wanted.has(path)
          ? old !== this.wanted.get(path)
          : ![undefined, NO_VERSION, versionKey(this.version)].includes(old);
      };
      const found = some.find(({ files }) => files.some(brings));
      if (found && (found.parents.length > 0 || !isShallow(root))) return found;
    }
    throw new RunError(
      `this clone is too shallow to show which commit released ${this.version}. Run "git fetch --unshallow", or check out with fetch-depth: 0.`,
    );
  }

  /** For a merge, the head of its pull request: that lacks what was merged while the pull request was open. */
  async reviewed(landing: Commit): Promise<string> {
    const side = landing.parents.slice(1).find((parent) => this.holds(parent));
    if (side === undefined) return landing.id;
    return isCatchUpMerge(landing) ? this.reviewed(await this.landing(side)) : side;
  }
}
