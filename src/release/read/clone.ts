/** Reads the clone: its packages, refs and settings. It asks no remote. */
import { isOperationUnfinished } from '../../git/checkout';
import { isAncestor, requireCommit } from '../../git/commits';
import { readUnpushed } from '../../git/unpushed';
import type { Repository } from '../../history/load/repository';
import { hasOwnTags } from '../../history/tags';
import { unlessError } from '../../text/errors';
import { addOtherPackages, packagesOtherThan, type EditablePackage } from '../../workspace/editable';
import { loadPackage } from '../../workspace/package';
import { hasMarkers } from '../entries';
import type { Clone, CloneFacts, Package } from '../facts';
import type { Request } from '../request';
import { loadCommitContents, toEditablePackages } from './committed-packages';
import { isNewPackage } from './new-packages';

/** Adds what the config and the tags say about a package. */
export function loadPackageFacts(repository: Repository, pkg: EditablePackage, branch?: string): Package {
  const owner = repository.loadTagOwner(pkg, branch);
  return {
    ...pkg,
    config: repository.loadConfig(pkg.files),
    owner,
    isNew: isNewPackage(repository, pkg.manifest.name),
    hasOwnTags: hasOwnTags(repository.readTags(), owner),
    gitPaths: { manifest: repository.toGitPath(pkg.manifestPath), changelog: repository.toGitPath(pkg.changelogPath) },
  };
}

/** Adds the other packages of the repository to `some`, as far as they can be read. */
export function loadAllPackages(repository: Repository, some: Package[]): Package[] {
  const others = addOtherPackages(some, repository.loadPackages()).slice(some.length);
  return [...some, ...others.map((pkg) => loadPackageFacts(repository, pkg))];
}

function loadOtherPackages(repository: Repository, packages: Package[], branch?: string): CloneFacts['otherPackages'] {
  return packagesOtherThan(packages, repository.loadPackages()).flatMap((pkg) => {
    const { ignored, file } = repository.loadConfig(pkg.files);
    if (ignored) return [];
    const layout = unlessError(loadPackage(pkg.files).readChangelog())?.layout;
    const owner = repository.loadTagOwner({ ...pkg, layout }, branch);
    return { owner, configFile: file, hasMarkers: hasMarkers(layout) };
  });
}

function readChosenCommit(repository: Repository, packages: Package[], request: Request): CloneFacts['chosen'] {
  if (request.commit === undefined) return undefined;
  const commit = requireCommit(repository.root, request.commit);
  const names = new Set(packages.map(({ manifest }) => manifest.name));
  const inCommit = toEditablePackages(loadCommitContents(repository, commit).packages)
    .filter(({ manifest }) => names.has(manifest.name))
    .map((pkg) => loadPackageFacts(repository, pkg, request.branch));
  return { commit, packages: inCommit };
}

function isOnlyOnOtherBranch({ root, tags, branches }: Clone, tagName: string): boolean {
  const tag = tags.find(({ name, reached }) => name === tagName && !reached);
  return !!tag && branches.some(({ remote, commit }) => !remote && isAncestor(root, tag.commit, commit));
}

export function readCloneFacts(repository: Repository, packages: Package[], request: Request): CloneFacts {
  const { tags, branches, current } = repository.readRefs();
  const clone: Clone = {
    ...repository.facts,
    head: repository.requireHead(),
    branch: current,
    isOperationUnfinished: isOperationUnfinished(repository.facts),
    tags,
    branches,
    remoteUrls: repository.readRemoteUrls(),
    settings: repository.readGitConfig(),
  };
  return {
    request,
    clone,
    packages,
    otherPackages: loadOtherPackages(repository, packages, request.branch),
    isWholeRepository: false,
    branch: request.branch ?? current,
    chosen: readChosenCommit(repository, packages, request),
    recorded: readUnpushed(clone).map((each) => ({ ...each, isOnOtherBranch: isOnlyOnOtherBranch(clone, each.tag) })),
    messages: [],
  };
}
