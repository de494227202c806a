import { shortId } from '../../history/commits';
import { describeFirstCommits } from '../../history/messages';
import { plural } from '../../text/strings';
import type { VersionFacts } from '../facts';
import { isError } from '../gate';
import { fromFinding, stop, type Guard } from './guard';

const RELEASE_HIGHER =
  'A published tag cannot be taken back, so release a higher version with "rep132 release --bump patch".';

export const publishedTagWrong: Guard<VersionFacts> = {
  id: 'published-tag-wrong',
  routes: ['resume', 'finish'],
  help: 'The remote has this tag already, but on another commit than you asked for, with errors, or without the rest of its pull request. Fix any errors, and run `rep132 release --generate --bump patch`.',
  check({ published, chosen }) {
    if (!published) return [];
    const { name, commit, findings, lacking } = published;
    if (chosen && chosen.commit !== commit)
      return stop(
        `the remote has the tag ${name} on ${shortId(commit)}, not on ${shortId(chosen.commit)}. ${RELEASE_HIGHER}`,
      );
    const errors = findings.filter(isError).flatMap(fromFinding);
    const cause = `the remote's tag ${name}, on ${shortId(commit)}, does not hold a release that bloom accepts`;
    if (errors.length > 0)
      return [...errors, ...stop(`${cause}: see the ${plural(errors.length, 'error')} above. ${RELEASE_HIGHER}`)];
    if (lacking.length === 0) return [];
    return stop(
      `the remote's tag ${name} was made before its pull request was complete, and lacks ${plural(lacking.length, 'commit')} of it:\n${describeFirstCommits(lacking)}\n${RELEASE_HIGHER}`,
    );
  },
  wrong: {
    'not on start': { published: {}, chosen: { commit: 'start' } },
    'see the 1 error above': { published: { findings: [{ severity: 'error' }] } },
    'lacks 1 commit of it': { published: { lacking: [{}] } },
  },
};
