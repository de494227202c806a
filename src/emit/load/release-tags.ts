/** Finds the tags between which the commits of one release are. */
import { compareVersions, versionKey } from '../../changelog/version';
import { Repository } from '../../history/load/repository';
import { tagsOfPackage } from '../../history/tags';
import { tryOrError, tryOrUndefined, unlessError } from '../../text/errors';
import { loadEditable } from '../../workspace/editable';
import type { PackageFiles } from '../../workspace/find-packages';

export interface ReleaseTags {
  repository: Repository;
  tag: string;
  previousTag: string;
}

/** It is `undefined` unless `packages` are in one repository, which has tags for `version` and for an earlier one. */
export function readReleaseTags(packages: PackageFiles[], version: string): ReleaseTags | undefined {
  const [first] = packages;
  // Notes need no git, so a folder that git refuses only gets no link.
  const repository = first?.manifest && unlessError(tryOrError(() => new Repository(first.folder)));
  if (!repository) return undefined;
  const folders = new Set(repository.loadPackages().map(({ files }) => repository.toGitPath(files.folder)));
  if (!packages.every(({ folder }) => folders.has(repository.toGitPath(folder)))) return undefined;
  const owners = packages.flatMap((files) => tryOrUndefined(() => repository.loadTagOwner(loadEditable(files))) ?? []);
  // The package with the most releases is sure to have the previous one.
  const [owner] = owners.sort((a, b) => b.stamped.size - a.stamped.size);
  const tags = owner ? tagsOfPackage(repository.readTags(), owner) : [];
  const tag = tags.find((each) => each.version === versionKey(version));
  const previous = tags.find((each) => compareVersions(each.version, version) < 0);
  return tag && previous && { repository, tag: tag.name, previousTag: previous.name };
}
