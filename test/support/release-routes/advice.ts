/**
 * How a maintainer follows a message. Commands, flags, files and versions are taken from the message itself, so wrong
 * advice fails. A message that matches nothing here is a dead end.
 */
import assert from 'node:assert/strict';
import { parseArgs } from 'node:util';
import { generate } from '../../../src/commands/generate';
import { call } from '../repository';
import { repairFile } from './damage';
import { removeCommitHook } from './obstacles';

const FLAGS = {
  'no-tag': { type: 'boolean' },
  finish: { type: 'boolean' },
  generate: { type: 'boolean' },
  yes: { type: 'boolean', short: 'y' },
  bump: { type: 'string' },
  version: { type: 'string' },
  commit: { type: 'string' },
};

/** The options for flags such as `--bump minor`. */
function parseFlags(flags) {
  const args = flags.split(' ').filter(Boolean);
  const { 'no-tag': noTag, yes, ...options } = parseArgs({ args, options: FLAGS }).values;
  return { ...options, ...(noTag && { tag: false }), ...(yes && { nonInteractive: true }) };
}

function addFlags(maintainer, flags) {
  const added = parseFlags(flags);
  const replaced = added.bump || added.version ? { bump: undefined, version: undefined } : {};
  maintainer.options = { ...maintainer.options, ...replaced, ...added };
}

function runQuotedGit({ clone }, text) {
  const commands = [...text.matchAll(/"(git [^"]+)"/g)].map(([, command]) => command);
  if (commands.length > 0) clone.sh(commands.join('; '));
}

/** Corrects each file that an error names. */
function fixNamedFiles(clone, messages) {
  for (const { file, message } of messages.filter(({ severity, file }) => severity === 'error' && file)) {
    if (!clone.has(file)) clone.sh('git sparse-checkout disable');
    if (!clone.has(file)) continue;
    const [, wrong, right] = /is at (\S+) but \S+ is at ([\d.]+\d)/.exec(message) ?? [];
    if (right) clone.edit(file, (text) => text.replace(`>${wrong}<`, `>${right}<`));
    repairFile(clone, file);
  }
}

function commitFix(maintainer, { messages }) {
  fixNamedFiles(maintainer.clone, messages);
  maintainer.expectedChanges.push(maintainer.clone.commitChange('Correction'));
}

function mergeFix(maintainer, outcome) {
  maintainer.pull();
  commitFix(maintainer, outcome);
  maintainer.clone.sh('git push -q --no-follow-tags');
}

/** Each row has the words to look for, and what to do. That gets the maintainer, the outcome and the matched groups. */
const ADVICE = [
  [
    /open a pull request\. After the merge, run "rep132 release(.*?)"/,
    (maintainer, _, flags) => maintainer.goThroughPullRequest(parseFlags(flags)),
  ],
  [/To push it, run the same command without/, (maintainer) => delete maintainer.options.push],
  [
    /This branch needs a review[^]*switch to a new one, run "rep132 release(.*?)"/,
    (maintainer, _, flags) => {
      maintainer.switchToNewBranch();
      maintainer.options = parseFlags(flags);
    },
  ],
  [/Undo its changes in .* by hand/, ({ clone }) => clone.sh('git checkout -q .; rm .git/hooks/pre-commit')],
  [/Remove the cause, then run the same command again|git commit failed/, () => {}],
  [
    /Commit or stash those changes first\. If the hook is meant to add them, run this with (\S+), look at the commit, and then run "rep132 release(.*?)"/,
    async (maintainer, _, firstFlags, secondFlags) => {
      if (maintainer.plan.commitHook === 'stagesEdits') return maintainer.clone.sh('git stash -q');
      await maintainer.runRelease({ ...maintainer.options, ...parseFlags(firstFlags) });
      maintainer.options = parseFlags(secondFlags);
    },
  ],
  [/Commit its change first/, ({ clone }) => clone.commit('Take the wording of the hook')],
  [/Correct or remove that hook/, ({ clone }) => removeCommitHook(clone)],
  [/Commit them, or stash them/, ({ clone }) => clone.sh('git stash -q')],
  [/(In a sparse checkout, run ".*?")/, (maintainer, _, text) => runQuotedGit(maintainer, text)],
  [
    /If someone else has released \S+ (drop your release commit.*)/,
    (maintainer, _, text) => {
      runQuotedGit(maintainer, text);
      maintainer.startOver();
    },
  ],
  [
    /release a higher version with "rep132 release(.*?)"/,
    (maintainer, _, flags) => {
      assert.ok(maintainer.world.isOvertaken, 'a version was lost, and no colleague had a part in that');
      maintainer.options = parseFlags(flags);
    },
  ],
  [/behind the remote\. Pull first/, (maintainer) => maintainer.pull()],
  [
    /(?:For the first free version|To give all packages one version), release with (--version [\d.]*\d)/,
    (maintainer, _, flags) => addFlags(maintainer, flags),
  ],
  [
    /Leave that option out to go on with \S+ (To start over, run .*)/,
    (maintainer, _, text) => {
      if (maintainer.world.history.takesSecondWay) runQuotedGit(maintainer, text);
      else Object.assign(maintainer.options, { bump: undefined, version: undefined });
    },
  ],
  [/((?:delete it|Get the remote's tag) with "git .*?")/, (maintainer, _, text) => runQuotedGit(maintainer, text)],
  [
    /Pull, and make a new release/,
    (maintainer) => {
      maintainer.pull();
      maintainer.releaseAnew();
    },
  ],
  [/(To drop what the remote lacks, run .*)/, (maintainer, _, text) => runQuotedGit(maintainer, text)],
  [/Pull, then run this again|pull the branch that it went into/, (maintainer) => maintainer.pull()],
  [/To make a new release, leave out --commit/, (maintainer) => maintainer.releaseAnew()],
  [/To leave them to the next release, add "(.*?)"/, (maintainer, _, flags) => addFlags(maintainer, flags)],
  [
    /with "rep132 release" and no --generate/,
    (maintainer) => {
      maintainer.options = { ...maintainer.options, generate: false };
    },
  ],
  [
    /Run "rep132 generate" and commit, or add (\S+)\./,
    async (maintainer, _, flags) => {
      if (maintainer.world.history.takesSecondWay) return addFlags(maintainer, flags);
      await call(maintainer.clone, generate);
      maintainer.clone.commit('Update the changelogs');
    },
  ],
  [/(?:Or add|confirm with) (-y)/, (maintainer, _, flags) => addFlags(maintainer, flags)],
  [
    /a fix.* and give "(--commit HEAD)"/,
    async (maintainer, outcome, flags) => {
      await (maintainer.options.finish ? mergeFix : commitFix)(maintainer, outcome);
      addFlags(maintainer, flags);
    },
  ],
  [/Merge a fix, pull, and run this again/, mergeFix],
  [/Commit a fix and run this again|errors? above\.$/, commitFix],
  // An error that names a file and says what is wrong with it.
  [
    /^sonar\/(?:package\.xml|CHANGELOG\.rst): error: /m,
    (maintainer, outcome) => (maintainer.options.finish ? mergeFix : commitFix)(maintainer, outcome),
  ],
];

/** Follows the advice of a command's errors or of its summary. It returns `false` if there is none. */
export async function followAdvice(maintainer, outcome) {
  const errors = outcome.messages.filter(({ severity }) => severity === 'error');
  const text = outcome.summary ?? errors.map(({ file, message }) => `${file ?? ''}: error: ${message}`).join('\n');
  for (const [words, follow] of ADVICE) {
    const match = words.exec(text);
    if (!match) continue;
    await follow(maintainer, outcome, ...match.slice(1));
    return true;
  }
  return false;
}
