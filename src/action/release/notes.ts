/** The text of a GitHub release, or of the pull request for one. */
import { render } from '../../commands/render';
import { InputError } from '../../text/errors';
import { annotate } from '../outputs';
import type { Job } from './job';

/** GitHub refuses a longer text. */
const MOST_CHARACTERS = { 'pull request': 65_536, release: 125_000 };

const REST = '\n\nThe changelogs have the rest.\n';

function cutAtLine(text: string, most: number): string {
  if (text.length <= most) return text;
  return text.slice(0, Math.max(0, text.lastIndexOf('\n', most - REST.length))).trimEnd() + REST;
}

export async function renderNotes({ env }: Job, version: string, place: keyof typeof MOST_CHARACTERS): Promise<string> {
  const { text, exitCode } = await render('.', { env, release: version, onMessage: annotate });
  if (exitCode !== 0)
    throw new InputError(`the notes of ${version} would be incomplete. Correct the errors above, and push that.`);
  return cutAtLine(text, MOST_CHARACTERS[place]);
}
