/** What `release`, `tag` and `version` share: the packages that get a version, and what the guards say of it. */
import type { Reporter } from '../host/reporter';
import { findIgnoredAtOtherVersion } from '../release/choose/groups';
import { chooseVersion } from '../release/choose/version';
import type { Package, VersionFacts } from '../release/facts';
import { findStop, runGuards, type Guard, type Problem } from '../release/guards/guard';
import { headingDisagrees } from '../release/guards/heading-disagrees';
import { VERSION_GUARDS } from '../release/guards/registry';
import { versionLower } from '../release/guards/version-lower';
import { versionsDiffer } from '../release/guards/versions-differ';
import { loadLocalPackages, readNextVersion, type LocalPackages } from '../release/read/local-packages';
import type { Request } from '../release/request';
import { InputError, RunError } from '../text/errors';

/** Reports the warnings, notes and errors. If a guard has stopped the release, it throws that error. */
export function reportProblems(problems: Problem[], reporter: Reporter): void {
  const stop = findStop(problems);
  problems.filter((problem) => problem !== stop).forEach(reporter.report);
  if (!stop) return;
  const error = stop.cannotRun ? new RunError(stop.message, stop) : new InputError(stop.message, stop);
  error.guard = stop.guard;
  throw error;
}

export function skipIgnoredAtOtherVersion(packages: Package[], reporter: Reporter): Package[] {
  const leftAlone = findIgnoredAtOtherVersion(packages);
  for (const { manifest } of leftAlone)
    reporter.note(
      `${manifest.name} is under "ignore", and stays at ${manifest.version}. bloom needs it in the .ignored file of the release repository.`,
    );
  return packages.filter((pkg) => !leftAlone.includes(pkg));
}

export function loadPackagesToVersion(path: string, request: Request, reporter: Reporter): LocalPackages {
  const local = loadLocalPackages(path, request, reporter);
  return local.repository ? { ...local, packages: skipIgnoredAtOtherVersion(local.packages, reporter) } : local;
}

/** The version that `release` would give. In a repository, `guard` is asked after those that judge the version. */
export async function findNextVersion(
  local: LocalPackages,
  request: Request,
  { guard, withEntries }: { guard: Guard<VersionFacts>; withEntries?: boolean },
  reporter: Reporter,
): Promise<string> {
  if (local.repository) {
    const facts = await readNextVersion(local.repository, local.packages, request, reporter, { withEntries });
    reportProblems(runGuards([versionsDiffer, ...VERSION_GUARDS, guard], facts), reporter);
    return facts.version;
  }
  const { packages } = local;
  const facts = { request, route: request.route, packages, version: chooseVersion(packages, request) };
  reportProblems(runGuards([versionsDiffer, headingDisagrees, versionLower], facts), reporter);
  return facts.version;
}
