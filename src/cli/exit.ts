import { messageOf, RunError, UserError } from '../text/errors';
import type { Reporter } from '../host/messages';

/** The one place where an error becomes a message and an exit code. */
export async function runToExit(reporter: Reporter, work: () => unknown): Promise<void> {
  try {
    await work();
  } catch (error) {
    if (process.env.REP132_DEBUG) console.error(error);
    const bug = `${messageOf(error)}. This is a bug in rep132. Please report it, with the output that REP132_DEBUG=1 gives.`;
    reporter.error(error instanceof UserError ? error : new RunError(bug));
  }
  process.exitCode = reporter.exitCode;
}
