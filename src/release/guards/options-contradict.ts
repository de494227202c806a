import { formatHeadingDate } from '../../changelog/timestamp';
import { shortId } from '../../history/commits';
import { nameFirstFew, quote } from '../../text/strings';
import { chooseCommitMessage } from '../choose/commit-message';
import { flagsFitVersion } from '../choose/version';
import { describeStepsAfterBackup } from '../drop-commits';
import type { CommitFacts } from '../facts';
import { findReleaseSection } from '../stamp';
import { findCloneTag } from '../tags';
import { stop, type Guard } from './guard';

/** The first option that asks for another release than the one that is committed, with what that one has. */
function findContradiction(facts: CommitFacts): string | undefined {
  const { request, released, version, stamping } = facts;
  if (!flagsFitVersion(request, version))
    return `${request.version === undefined ? `--bump ${request.bump}` : `--version ${request.version}`} asks for another version`;
  const [timestamp] = released.flatMap(
    ({ layout }) => findReleaseSection(layout, version)?.heading.date?.timestamp ?? [],
  );
  if (request.date && timestamp && request.date !== formatHeadingDate(timestamp))
    return `its sections are dated ${formatHeadingDate(timestamp)}, and --date asks for ${request.date}`;
  if (!stamping) return undefined;
  const [subject = ''] = stamping.commit.message.split('\n');
  if (request.message !== undefined && subject !== chooseCommitMessage(facts).trim().split('\n')[0])
    return `its commit says ${quote(subject)}, and --message asks for another text`;
  const isSignedOff = /^Signed-off-by: /m.test(stamping.commit.message);
  if (request.signoff === true && !isSignedOff) return 'its commit has no Signed-off-by, which --signoff asks for';
  return request.signoff === false && isSignedOff
    ? 'its commit has Signed-off-by, and --no-signoff asks for none'
    : undefined;
}

function describeStartingOver(facts: CommitFacts): string {
  const { route, clone, stamping, tag } = facts;
  if (!stamping) return '';
  const { commit, isPushed, otherFiles } = stamping;
  const ownTag = findCloneTag(facts, route.unpushedTag ?? tag);
  const revert = `git revert --no-edit ${commit.parents.length > 1 ? '-m 1 ' : ''}${shortId(commit.id)}`;
  const steps = [
    ...(ownTag ? [`git tag -d ${ownTag.name}`] : []),
    commit.id === clone.head && !isPushed ? 'git reset --keep HEAD^' : revert,
  ];
  // A release commit can have other work in it, for example after "git commit --amend".
  const otherWork = ` That also takes back the changes of the release commit to ${nameFirstFew(otherFiles)}. The backup branch keeps them.`;
  return ` To start over, run ${describeStepsAfterBackup(clone, steps)}.${otherFiles.length > 0 ? otherWork : ''} If you edited entries for this release, copy them from the backup branch.`;
}

export const optionsContradict: Guard<CommitFacts> = {
  id: 'options-contradict',
  routes: ['resume'],
  help: 'Your options ask for another release than the unfinished one. Leave them out, or start over with the git commands in the message.',
  check(facts) {
    const { route, version, tag } = facts;
    const contradiction = findContradiction(facts);
    if (contradiction)
      return stop(
        `${version} is committed and not pushed yet, but ${contradiction}. Leave that option out to go on with ${version}.${describeStartingOver(facts)}`,
      );
    const ownTag = findCloneTag(facts, route.unpushedTag)?.name;
    if (!ownTag || ownTag === tag || route.upTo === 'commit') return [];
    return stop(
      `${version} has the tag ${ownTag}, which is only in this clone, and the options ask for ${tag}. Leave them out, or delete that tag with "git tag -d ${ownTag}" and run this again.`,
    );
  },
  wrong: {
    'git reset --keep HEAD^': { request: { bump: 'major' } },
    'git revert': { request: { version: '2.0.0' }, stamping: { isPushed: true } },
    'commit to fix.py': { request: { date: '2020-01-01' }, stamping: { otherFiles: ['fix.py'] } },
    '--message asks': { request: { message: 'Ship it' } },
    '--signoff asks': { request: { signoff: true } },
    'ask for 1.0.1': { route: { unpushedTag: 'v1.0.1' }, clone: { tags: [{ name: 'v1.0.1' }] } },
  },
  right: [{ request: { bump: 'patch', date: '2024-02-01', message: '{tag}', signoff: false } }],
};
