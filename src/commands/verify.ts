import type { QuotedFinding } from '../check/finding';
import { readWorkTreeOrBareFacts } from '../git/location';
import { shortId } from '../history/commits';
import { Repository } from '../history/load/repository';
import { displayPath } from '../host/paths';
import type { Reporter } from '../host/reporter';
import { readRevision } from '../release/read/revision';
import { packageName } from '../release/tag-scope';
import { releasedVersion, verify as verifyCandidate } from '../release/verify';
import { InputError } from '../text/errors';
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

const SHALLOW = 'this clone is shallow. Run "git fetch --unshallow --tags", or check out with fetch-depth: 0.';

async function runVerify(options: VerifyOptions, reporter: Reporter): Promise<Omit<VerifyResult, keyof CommandResult>> {
  const { ref = 'HEAD', strict, config } = options;
  const repository = new Repository('.', readWorkTreeOrBareFacts);
  const { commit, tags, hasPackages, candidates } = await readRevision(repository, ref, config, reporter);
  if (!hasPackages)
    throw new InputError(
      `${ref} holds no package.xml outside hidden and ignored folders, so bloom has nothing to release.`,
      {
        file: displayPath(repository.root),
      },
    );
  if (tags.length === 0)
    reporter.note(`${shortId(commit)} has no version tag, so it is checked as if you tagged it now.`);
  const historyErrors = candidates.flatMap(({ historyError }) => historyError ?? []);
  for (const error of historyErrors)
    reporter.warn(undefined, {
      message: `cannot look for commits with no entry: ${error === 'shallow' ? SHALLOW : error.message}`,
    });

  // Two tags on one commit find the same faults.
  const all = candidates.flatMap(verifyCandidate);
  const findings = [...new Map(all.map((each) => [[each.file, each.line, each.message].join('\n'), each])).values()];
  if (failsCheck(findings, strict) || (strict && historyErrors.length > 0)) reporter.fail(1);
  const [version, otherVersion] = new Set(candidates.map(releasedVersion));
  const judged = new Set(candidates.flatMap(({ packages }) => packages));
  const packages = [...judged].map((pkg) => packageName(pkg) ?? pkg.files.folder);
  return { commit, tags, packages, version: otherVersion === undefined ? version : undefined, findings };
}

export function verify(cwd: string, options: VerifyOptions = {}): Promise<VerifyResult> {
  return runCommand(cwd, options, (reporter) => runVerify(options, reporter));
}
