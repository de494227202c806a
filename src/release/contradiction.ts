/** Finds an option that contradicts the release which is being resumed. */
import type { Commit } from '../git/log';
import { quote } from '../text/strings';
import { flagsFitVersion } from './choose/route';
import type { ReleaseChoices } from './request';

/** What was settled when a waiting release was committed. */
interface SettledRelease {
  version: string;
  /** The date in its headings. */
  date: string | undefined;
  /** `--date`, written as in a heading. */
  requestedDate: string | undefined;
  commit: Commit;
  /** `--message`, with its placeholders filled in. */
  requestedMessage: string | undefined;
}

/** The first option that asks for another release than the one that is committed, with what that one has. */
export function findContradiction(release: SettledRelease, choices: ReleaseChoices): string | undefined {
  const { version, date, requestedDate, commit, requestedMessage } = release;
  if (!flagsFitVersion(choices, version))
    return `${choices.version === undefined ? `--bump ${choices.bump}` : `--version ${choices.version}`} asks for another version`;
  if (requestedDate !== undefined && date !== undefined && requestedDate !== date)
    return `its sections are dated ${date}, and --date asks for ${requestedDate}`;
  if (requestedMessage !== undefined && !commit.message.startsWith(`${requestedMessage.trim().split('\n')[0]}\n`))
    return `its commit says ${quote(commit.message.split('\n')[0] ?? '')}, and --message asks for another text`;
  const isSignedOff = /^Signed-off-by: /m.test(commit.message);
  if (choices.signoff === true && !isSignedOff) return 'its commit has no Signed-off-by, which --signoff asks for';
  if (choices.signoff === false && isSignedOff) return 'its commit has Signed-off-by, and --no-signoff asks for none';
  return undefined;
}
