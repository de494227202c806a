/** Reports what the guards of a release have found. */
import type { Reporter } from '../host/reporter';
import { findIgnoredAtOtherVersion } from '../release/choose/groups';
import type { Package } from '../release/facts';
import { findStop, type Problem } from '../release/guards/guard';
import { groupBy } from '../text/collections';
import { InputError, RunError } from '../text/errors';

/** Reports the warnings, notes and errors. If a guard has stopped the release, it throws that error. */
export function reportProblems(problems: Problem[], reporter: Reporter): void {
  const stop = findStop(problems);
  // The packages that share a warning come together, so that the terminal can show it once.
  const together = groupBy(problems, (problem) => (problem.severity === 'warning' ? problem.message : problem));
  for (const problem of [...together.values()].flat()) if (problem !== stop) reporter.report(problem);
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
