import type { QuotedFinding } from '../check/finding';
import { readWorkTreeOrBareFacts } from '../git/location';
import { Repository } from '../history/load/repository';
import type { Reporter } from '../host/reporter';
import { verifyRevision } from '../release/read/verify-revision';
import { failsCheck } from './check';
import { runCommand, type CommandOptions, type CommandResult } from './command';

export interface VerifyOptions extends CommandOptions {
  /** A tag or a commit. Default: `HEAD`. */
  ref?: string;
  /** Fail on warnings too. */
  strict?: boolean;
  /** A config file, in place of the one that the commit or the work tree has. */
  config?: string;
}

export interface VerifyResult extends CommandResult {
  commit: string;
  /** The tags whose names were judged. It is empty for a commit that has no version tag. */
  tags: string[];
  /** The names of the packages that were judged. */
  packages: string[];
  /** Their version. It is `undefined` if they belong to several releases, or none can be read. */
  version: string | undefined;
  /** The lines are those of the files in the commit. */
  findings: QuotedFinding[];
}

async function runVerify(options: VerifyOptions, reporter: Reporter): Promise<Omit<VerifyResult, keyof CommandResult>> {
  const { ref = 'HEAD', strict, config } = options;
  const repository = new Repository('.', readWorkTreeOrBareFacts);
  const { isComplete, findings, ...revision } = await verifyRevision(repository, ref, config, reporter);
  if (failsCheck(findings, strict) || (strict && !isComplete)) reporter.fail(1);
  return { ...revision, findings };
}

export function verify(cwd: string, options: VerifyOptions = {}): Promise<VerifyResult> {
  return runCommand(cwd, options, (reporter) => runVerify(options, reporter));
}
