/** Reports what the guards of a release have found. */
import type { Reporter } from '../host/reporter';
import { findIgnoredAtOtherVersion } from '../release/choose/groups';
import type { Package } from '../release/facts';
import { findStop, type Problem } from '../release/guards/guard';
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
