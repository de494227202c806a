/** A git repository with its packages, as drafting and releasing see it. Each fact is read once, when it is needed. */
import type { Layout } from '../../changelog/layout';
import { versionKey } from '../../changelog/version';
import { configFinder } from '../../config/load';
import { repositoryRoot } from '../../git/checkout';
import { requireHead } from '../../git/commits';
import { readGitConfig } from '../../git/config';
import { readCommits, type Commit } from '../../git/log';
import { blobReader, type BlobReader } from '../../git/objects';
import { readRefs, type Refs } from '../../git/refs';
import { tryGit } from '../../git/run';
import { folderOf, pathFrom, realPath, upwardSearch } from '../../host/paths';
import type { Manifest } from '../../manifest/model';
import { once } from '../../text/collections';
import { readable } from '../../text/errors';
import { packagesIn, type PackageFiles } from '../../workspace/find-packages';
import { loadPackage } from '../../workspace/package';
import { isLongLived } from '../branches';
import { stampedIn } from '../releases';
import { versionTags, type TagOwner, type VersionTag } from '../tags';

export interface Sibling {
  files: PackageFiles;
  manifest: Manifest;
}

export class Repository {
  /** Its real path. */
  readonly root: string;
  readonly configOf = configFinder();
  readonly head = once((): string => requireHead(this.root));
  readonly refs = once((): Refs => readRefs(this.root));
  readonly tags = once((): VersionTag[] => versionTags(this.refs().tags));
  readonly gitConfig = once(() => readGitConfig(this.root));
  readonly readBlobs: BlobReader = (ids) => this.blobs()(ids);
  private readonly blobs = once(() => blobReader(this.root, this.gitConfig()));

  /** All of its packages that can be read, whichever of them a command was asked for. */
  readonly siblings = once((): Sibling[] => {
    const nearest = upwardSearch('.git');
    return packagesIn(this.root, () => undefined).flatMap((files) => {
      const manifest =
        nearest(realPath(files.folder)) === this.root ? readable(loadPackage(files).manifest)?.manifest : undefined;
      return manifest ? [{ files, manifest }] : [];
    });
  });
  readonly names = once(() => new Set(this.siblings().map(({ manifest }) => manifest.name)));

  /** All commits of HEAD, if `readAhead` has asked for them. */
  wholeLog: Promise<Commit[]> | undefined;

  /** The repository around `path`. */
  constructor(path: string) {
    this.root = repositoryRoot(folderOf(path));
  }

  /** Lets git list the whole history while the packages are read, for a command that is sure to need it. */
  readAhead(onCount: (commits: number) => void): void {
    this.wholeLog = readCommits(this.root, [this.head(), '--'], onCount);
    // A failure is for whoever awaits it.
    this.wholeLog.catch(() => undefined);
  }

  /** A path as git names it. */
  pathOf(path: string): string {
    return pathFrom(this.root, realPath(path));
  }

  /** The URL of each remote. */
  remotes(): Map<string, string> {
    return new Map(
      [...this.gitConfig()].flatMap(([setting, [url]]) => {
        const name = /^remote\.(.+)\.url$/.exec(setting)?.[1];
        return name && url ? [[name, url]] : [];
      }),
    );
  }

  ownerOf(
    { manifest, layout, files }: { manifest: Pick<Manifest, 'name' | 'version'>; layout?: Layout; files: PackageFiles },
    branch = this.refs().current,
  ): TagOwner {
    return {
      name: manifest.name,
      version: versionKey(manifest.version),
      stamped: stampedIn(layout),
      siblings: this.names(),
      branch,
      form: this.configOf(files).release.tag,
    };
  }

  /** The newest commit of HEAD that a long-lived branch has, on a remote if there is one. Newer ones can yet be rewritten. */
  lastingCommit(): string | undefined {
    const { branches } = this.refs();
    const shared = branches.some(({ remote }) => remote) ? branches.filter(({ remote }) => remote) : branches;
    const lasting = shared.filter(({ name, isDefault }) => isDefault || isLongLived(name));
    const tips = [...new Set((shared.length === 1 ? shared : lasting).map(({ commit }) => commit))];
    if (tips.includes(this.head())) return this.head();
    return tips.length > 0 ? tryGit(this.root, ['merge-base', this.head(), ...tips]) : undefined;
  }
}
