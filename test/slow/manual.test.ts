/** Runs the examples of the manual, and compares their output with what it shows. */
import { expect, test } from 'vitest';
import { ROOT } from '../support/files';
import { PAGES, readBlocks, runBlocks, withoutCommitIds } from '../support/manual';

const commit = (message, ...folders) =>
  `for folder in ${folders.join(' ')}; do echo '${message}' >>$folder/code; done && git add -A && git commit -qm '${message}'`;
const inOrder = (...lines) => lines.join(' &&\n');

/** samples/rover as a new repository with a local remote. It is released as 1.2.0, and has two new commits. */
const ROVER = inOrder(
  'cd "$(mktemp -d -p ~)" && cp -r ~/samples/rover . && git init -q --bare -b main rover.git && cd rover',
  'git init -q -b main && git add -A && git commit -qm Start && git tag 1.2.0',
  commit('Close the port on shutdown', 'sonar_driver'),
  commit('Require C++17', 'sonar_driver', 'rover_msgs'),
  'git remote add origin ../rover.git && git push -qu --tags origin main',
);
const DRAFTED = inOrder(ROVER, 'rep132 generate', 'git commit -qam "Update the changelogs"', 'git push -q');

const HOOK = '../rover.git/hooks/pre-receive';
const withHook = (script) => `printf '#!/bin/sh\\n%s\\n' '${script}' >${HOOK} && chmod +x ${HOOK}`;
const REFUSING_ONCE = withHook('rm "$0"; echo The server is in maintenance.; exit 1');
const inOtherClone = (...lines) => `(git clone -q ../rover.git ../other && cd ../other && ${inOrder(...lines)})`;
const REJECTED = inOrder(DRAFTED, REFUSING_ONCE, '! rep132 release --bump minor -y');
const OTHER_PUSH = inOtherClone(commit('Fix the drift on carpet', 'sonar_driver'), 'git push -q');

/** For each page: what has happened before the examples below a heading. */
const PREPARATIONS = {
  'README.md': { rep132: ROVER, 'What it promises': 'cd ~' },
  // The tests run in a clone in which "npm ci" is done, and the page has to put rep132 on the PATH by itself.
  'docs/getting-started.md': { '1. Install': `rm ~/bin/rep132 && cd '${ROOT}' && npm() { [ "$*" = ci ]; }` },
  'docs/releasing.md': { Releasing: ROVER },
  'docs/verifying.md': { 'Verifying a tag': inOrder(ROVER, 'rep132 release --generate --version 1.3.0 -y') },
  'docs/drafting.md': {
    'Drafting entries': ROVER,
    'In a workspace': inOrder(ROVER, 'mkdir ../src && mv ../rover ../src && cd ../..'),
  },
  'docs/ledger.md': {
    'Which commits get an entry': inOrder(DRAFTED, commit('Fix the drift on carpet', 'sonar_driver')),
  },
  'docs/release-pull-request.md': {
    '1. Commit the release on a new branch': ROVER,
    '3. Tag the release': inOtherClone('git merge -q --no-ff origin/prepare-release -m "Release (#7)"', 'git push -q'),
  },
  'docs/troubleshooting.md': {
    'The cause is temporary': inOrder(DRAFTED, REFUSING_ONCE),
    'Someone else pushed first': inOrder(REJECTED, OTHER_PUSH),
    'A commit in the tag has no entry': inOrder(REJECTED, OTHER_PUSH),
    'Someone else released this version': inOrder(
      ROVER,
      REFUSING_ONCE,
      '! rep132 release --generate --bump minor -y',
      inOtherClone('rep132 release --generate --bump minor -y --message "Their release"'),
    ),
    'The branch is protected': inOrder(
      DRAFTED,
      withHook('! grep -q refs/heads/main || { echo The branch main is protected.; exit 1; }'),
      '! rep132 release --bump minor -y',
    ),
    'verify reports an error in a tag': inOrder(ROVER, 'git tag 1.3.0 && git push -q --tags'),
  },
};

/** Getting started is one long example, so its `sh` blocks run too. On other pages they are separate forms of a command. */
function examplesIn(page) {
  const languages = page === 'docs/getting-started.md' ? ['console', 'sh'] : ['console'];
  return readBlocks(page).filter(({ language }) => languages.includes(language));
}

test.each(PAGES.filter((page) => examplesIn(page).length > 0))('%s', (page) => {
  for (const { command, shown, output, exitCode } of runBlocks(examplesIn(page), PREPARATIONS[page])) {
    if (shown !== undefined) expect.soft(withoutCommitIds(output), command).toBe(withoutCommitIds(shown));
    expect.soft(exitCode !== 0, `${command}\n${output}`).toBe(shown?.includes('error: ') ?? false);
  }
});
