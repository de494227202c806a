import { shortId } from '../../history/commits';
import type { CommitFacts } from '../facts';
import { isError } from '../gate';
import { TEXT_LEFT_OUT_RULES } from '../verify';
import { ALL_ROUTES, fromFinding, stopForErrors, type Guard } from './guard';

/** A new release has warnings of its own for missing sections and for versions that stay, so it shows only these. */
const SHOWN_FOR_NEW_RELEASE = [...TEXT_LEFT_OUT_RULES, 'build-type-unknown', 'changelog-not-exported'];

export const gate: Guard<CommitFacts> = {
  id: 'gate',
  routes: ALL_ROUTES,
  help: 'bloom would refuse the release, or the new section has a fault. Fix each error above this line, and commit. `rep132 rules ID` explains the id in its brackets, and `rep132 check --fix` fixes many.',
  check({ route, chosen, existing, findings }) {
    const errors = findings.filter(isError).flatMap(fromFinding);
    if (errors.length === 0)
      return findings.filter(({ rule }) => existing ?? SHOWN_FOR_NEW_RELEASE.includes(rule)).flatMap(fromFinding);
    const fix = route.kind === 'finish' ? 'Merge a fix, pull, and' : 'Commit a fix and';
    const again = chosen ? 'give "--commit HEAD", or choose another commit' : 'run this again';
    return stopForErrors(errors, existing && ` They are in the commit ${shortId(existing.commit)}. ${fix} ${again}.`);
  },
  wrong: {
    '1 error above': { findings: [{ severity: 'error' }] },
    'Merge a fix, pull, and give': { route: { kind: 'finish' }, chosen: {}, findings: [{ severity: 'error' }] },
    '[text-dropped]': { findings: [{ rule: 'text-dropped' }] },
  },
  right: [{ findings: [{ rule: 'changelog-missing' }] }],
};
