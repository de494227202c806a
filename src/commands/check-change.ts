/** Checks one change, such as a push or a commit. A merge has several bases. */
import type { Finding } from '../check/finding';
import { findBasesOfHookRun } from '../check/load/pre-commit';
import { checkAllowingStamp, failsCheck, type CheckCommandOptions, type CheckResult } from './check';
import { runCommand } from './command';

function locationKey({ file, line, column, rule }: Finding): string {
  return [file, line, column, rule].join('\n');
}

/** Reports the findings that are new since each of `bases`, or all of them if there is none. */
export async function checkSinceEachBase(
  cwd: string,
  options: CheckCommandOptions,
  bases: string[],
): Promise<CheckResult> {
  const [first, ...others] = bases;
  const result = await checkAllowingStamp(cwd, { ...options, since: first });
  if (others.length === 0) return result;

  let { findings } = result;
  for (const since of others) {
    const sinceThisBase = await checkAllowingStamp(cwd, { ...options, since, onMessage: undefined });
    const alsoNew = new Set(sinceThisBase.findings.map(locationKey));
    findings = findings.filter((finding) => alsoNew.has(locationKey(finding)));
  }
  const fails = result.messages.some(({ severity }) => severity === 'error') || failsCheck(findings, options.strict);
  return { ...result, findings, exitCode: fails ? result.exitCode : 0 };
}

/**
 * `check --pre-commit`. pre-commit stops a commit when a hook changes a file, so a file is fixed only if the commit
 * adds a fixable problem to it.
 */
export async function checkForHook(cwd: string, options: CheckCommandOptions): Promise<CheckResult> {
  const { paths = ['.'], since, fix, dryRun } = options;
  const { bases } = await runCommand(cwd, options, () => ({ bases: since ? [since] : findBasesOfHookRun(paths) }));
  if (bases.length === 0) return checkAllowingStamp(cwd, { ...options, requireEntry: false });
  if (!fix || dryRun) return checkSinceEachBase(cwd, options, bases);

  const readOnly = { ...options, fix: false };
  const before = await checkSinceEachBase(cwd, { ...readOnly, onMessage: undefined }, bases);
  const filesToFix = [...new Set(before.findings.filter(({ fixable }) => fixable).map(({ file }) => file))];
  const fixResult = await checkAllowingStamp(cwd, {
    ...options,
    paths: filesToFix,
    since: undefined,
    requireEntry: false,
  });
  const after = await checkSinceEachBase(cwd, readOnly, bases);
  return { ...after, fixed: fixResult.fixed, exitCode: fixResult.exitCode === 2 ? 2 : after.exitCode };
}
