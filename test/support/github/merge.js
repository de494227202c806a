'use strict';
// Stands in for the merge button of a pull request.
const { inScratchFolder } = require('../../../bin/build/programs.js');
const { changeState, git, readState } = require('./state.js');

/** `how` is merge, squash or rebase. */
exports.mergePull = (remote, number, how) => {
  const pull = readState(remote).pulls[number - 1];
  if (pull?.state !== 'open') throw new Error(`there is no open pull request #${number}.`);
  if (!['merge', 'squash', 'rebase'].includes(how)) throw new Error('name merge, squash or rebase.');
  const { head, base, title } = pull;
  inScratchFolder((folder) => {
    const run = (...args) => git(folder, '-c', 'user.name=GitHub', '-c', 'user.email=noreply@github.com', ...args);
    run('clone', '-q', '--branch', base.ref, remote, '.');
    if (how === 'rebase') run('cherry-pick', `HEAD..origin/${head.ref}`);
    else {
      run('merge', '-q', '--no-commit', how === 'merge' ? '--no-ff' : '--squash', `origin/${head.ref}`);
      run(
        'commit',
        '-qm',
        how === 'merge' ? `Merge pull request #${number} from team/${head.ref}` : `${title} (#${number})`,
      );
    }
    run('push', '-q', 'origin', 'HEAD', `:${head.ref}`);
  });
  changeState(remote, ({ pulls }) => Object.assign(pulls[number - 1], { state: 'closed', merged_at: new Date() }));
};
