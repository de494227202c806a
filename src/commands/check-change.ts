/** Checks a change that can have several bases, as a merge has. */
import type { Finding } from '../check/finding';
import { check, type CheckCommandOptions, type CheckResult } from './check';

const placeOf = ({ file, line, column, rule }: Finding): string => [file, line, column, rule].join('\n');

/** Reports the findings that are new since each of `bases`, or all of them if there is none. */
export async function checkSinceAll(cwd: string, options: CheckCommandOptions, bases: string[]): Promise<CheckResult> {
  const [first, ...others] = bases;
  const result = await check(cwd, { ...options, since: first });
  if (others.length === 0) return result;

  let { findings } = result;
  for (const since of others) {
    const alsoNew = new Set((await check(cwd, { ...options, since, onMessage: undefined })).findings.map(placeOf));
    findings = findings.filter((finding) => alsoNew.has(placeOf(finding)));
  }
  const fails =
    result.messages.some(({ severity }) => severity === 'error') ||
    findings.some(({ severity }) => severity === 'error' || (options.strict && severity === 'warning'));
  return { ...result, findings, exitCode: fails ? result.exitCode : 0 };
}
