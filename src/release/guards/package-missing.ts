import type { CommitFacts } from '../facts';
import { stop, stopForErrors, type Guard } from './guard';

export const packageMissing: Guard<CommitFacts> = {
  id: 'package-missing',
  routes: ['new'],
  help: 'A package is in the commit, but not in your folder, so it would keep its old version. Run `git sparse-checkout disable`. Or commit or undo its removal.',
  check({ newCommit, version }) {
    const message = `the commit has this package, but it is missing or ignored in your files, so it would not get ${version}. In a sparse checkout, run "git sparse-checkout disable". Otherwise commit or undo what removed it.`;
    return stopForErrors(newCommit?.missingManifests.flatMap((file) => stop(message, { file })) ?? []);
  },
  wrong: { 'sparse checkout': { newCommit: { missingManifests: ['lidar/package.xml'] } } },
};
