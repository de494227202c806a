import { listBaseBranches } from '../choose/release-branch';
import type { CommitFacts } from '../facts';
import { findUnpublishedVersion } from '../unfinished';
import { stop, type Guard } from './guard';

export const unmergedRelease: Guard<CommitFacts> = {
  id: 'unmerged-release',
  routes: ['new'],
  help: 'You repeated `--no-tag` on the branch of an open pull request. See [step 2 of a release through a pull request](release-pull-request.md#2-open-a-pull-request-and-merge-it).',
  check(facts) {
    const { request, clone, stamping, version } = facts;
    if (!stamping || stamping.isPushed || clone.isShallow || request.version !== undefined) return [];
    const earlier = findUnpublishedVersion(facts);
    const [base] = listBaseBranches(facts);
    if (!base || earlier === version) return [];
    return stop(
      `this branch has the release ${earlier}, which is not merged into ${base.name} on "${base.remote}" yet, so ${version} would be a second release. To change the entries of ${earlier}, edit its section and commit. To draft it again, start a new branch from ${base.name}. If you want both releases, give "--version ${version}" and no --bump.`,
    );
  },
  wrong: { 'the release 1.0.0': { stamping: {}, tags: [], packageTags: [{ name: '0.9.0' }] } },
  right: [{ stamping: { isPushed: true }, tags: [], packageTags: [{ name: '0.9.0' }] }],
};
