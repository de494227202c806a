/** The dates of a package's tags, for releases whose heading has none. */
import { versionKey } from '../../changelog/version';
import { openRepositoryOrWarn, Repository } from '../../history/load/repository';
import { tagsOfPackage } from '../../history/tags';
import { makeUpwardSearch, realPath } from '../../host/paths';
import { STDIN } from '../../host/read';
import type { Reporter } from '../../host/reporter';
import { getOrCreate } from '../../text/collections';
import type { PackageFiles } from '../../workspace/find-packages';

type ReadTagDate = (files: PackageFiles, name: string | undefined, version: string) => string | undefined;

/** Returns a function that reads the date of a version's tag. It reads each repository's tags at most once. */
export function makeTagDateReader(reporter: Reporter): ReadTagDate {
  const findRoot = makeUpwardSearch('.git');
  const repositories = new Map<string, Repository | undefined>();
  return (files, name = '', given) => {
    const root = files.changelog === STDIN ? undefined : findRoot(realPath(files.folder));
    const repository = root && getOrCreate(repositories, root, () => openRepositoryOrWarn(root, reporter));
    if (!repository) return undefined;
    const version = versionKey(given);
    const tags = tagsOfPackage(repository.readTags(), repository.loadTagOwner({ manifest: { name, version }, files }));
    return tags.find((tag) => tag.version === version)?.date || undefined;
  };
}
