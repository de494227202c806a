/** `--snapshot --generate`: drafts the new commits as `generate` does, but only in memory. */
import { parseLayout } from '../changelog/layout';
import type { Pending } from '../changelog/model';
import { buildChangelog } from '../changelog/parse';
import { draftPackages } from '../draft/load/packages';
import { Repository } from '../history/load/repository';
import { realPath } from '../host/paths';
import type { Reporter } from '../host/reporter';
import { loadEditable } from '../workspace/editable';
import type { PackageFiles } from '../workspace/find-packages';
import { groupByRepository, type WorkspaceRepository } from '../workspace/repositories';
import { mapRepositories } from './each-repository';

/** A package, and its pending section with the new commits. That is undefined if there is nothing to add. */
type Draft = [PackageFiles, Pending | undefined];

async function draftInRepository({ path, packages }: WorkspaceRepository, reporter: Reporter): Promise<Draft[]> {
  const editable = packages.flatMap((files) => reporter.attempt(() => loadEditable(files)) ?? []);
  const { changes } = await draftPackages(new Repository(path), editable, {}, reporter);
  // Packages can share one changelog through links.
  const texts = new Map(changes.map((change) => [realPath(change.path), change.after]));
  const filesWithErrors = new Set(
    reporter.messages.flatMap(({ severity, file }) => (severity === 'error' ? file : [])),
  );
  return editable
    .filter(
      ({ changelogPath, manifestPath }) => !filesWithErrors.has(changelogPath) && !filesWithErrors.has(manifestPath),
    )
    .map(({ files, changelogPath }) => {
      const text = texts.get(realPath(changelogPath));
      return [files, text === undefined ? undefined : (buildChangelog(parseLayout(text)).pending ?? undefined)];
    });
}

/** A package that cannot be drafted is reported and left out, because its snapshot would lack commits. */
export async function draftSnapshots(
  packages: PackageFiles[],
  reporter: Reporter,
): Promise<Map<PackageFiles, Pending | undefined>> {
  const { repositories, withoutRepository } = groupByRepository(packages);
  const drafts = await mapRepositories({ repositories, withoutRepository: [] }, reporter, draftInRepository);
  // These stay in, and get the error that any snapshot outside git gets.
  return new Map([...drafts.flat(), ...withoutRepository.map((files): Draft => [files, undefined])]);
}
