/** A maintainer who wants one release, and runs `rep132 release` until the remote has it. */
import assert from 'node:assert/strict';
// The maintainer follows advice that names flags, so these do not come from the library's entry.
import { add } from '../../../src/commands/add';
import { generate } from '../../../src/commands/generate';
import { release } from '../../../src/commands/release';
import { status } from '../../../src/commands/status';
import { call } from '../repository';
import { followAdvice } from './advice';
import { EVENTS } from './events';
import { installCommitHook, removeCommitHook, runInterrupted } from './obstacles';
import { reviewAndMerge } from './pull-request';

const MOST_COMMANDS = 12;

export class Maintainer {
  /** The change that the release is made for. */
  work;
  /** The later changes that belong with the release: those of its review, and fixes. */
  expectedChanges = [];
  /** The options of the next command. */
  options = {};

  /** `plan` is one of a history's releases. Its events and its interruption are taken out of it as they happen. */
  constructor(world, judge, clone, plan) {
    Object.assign(this, { world, judge, clone, plan });
  }

  makeColleague(branch) {
    const plan = { branch, isDirect: true, isColleague: true };
    return new Maintainer(this.world, this.judge, this.world.updateSecondClone(branch), plan);
  }

  async meet(event) {
    if (event === undefined) return;
    this.world.log.push(`(${event})`);
    await EVENTS[event](this);
  }

  /** Commits and pushes a change with its entry. */
  async prepare() {
    const { clone, plan, world } = this;
    removeCommitHook(clone);
    clone.sh(`git fetch -q; git switch -q --discard-changes -C ${plan.branch} --track origin/${plan.branch}`);
    this.work = clone.writeChange('feat: filter');
    if (world.history.entriesBy === 'add') await call(clone, add, { path: 'sonar', text: this.work.subject });
    if (world.history.entriesBy === 'generate') {
      clone.commit(this.work.subject);
      await call(clone, generate);
    }
    const subject = world.history.entriesBy === 'generate' ? 'Update the changelogs' : this.work.subject;
    this.commitBeforeRelease = clone.sh(
      `git add -A; git commit -q --allow-empty -m "${subject}"; git push -q --no-follow-tags; git rev-parse HEAD`,
    );
    await this.meet(plan.beforeRelease);
    if (plan.beforeRelease?.startsWith('colleague') && plan.pullsColleaguesWork) this.pull();
    if (plan.commitHook) installCommitHook(clone, plan.commitHook);
  }

  switchToNewBranch() {
    this.clone.sh(`git switch -qc prepare-${++this.world.changeCount}`);
  }

  /** Sets the options for a release from its start. */
  releaseAnew() {
    const { bump, isDirect, isColleague } = this.plan;
    if (!isDirect) this.switchToNewBranch();
    this.expectedChanges = [];
    this.options = {
      bump,
      tag: isDirect ? undefined : false,
      generate: isColleague || this.world.history.entriesBy === '--generate',
      nonInteractive: this.options.nonInteractive ?? this.world.history.startsWithYes,
    };
  }

  /** Drops all that the remote lacks. */
  startOver() {
    const { branch } = this.plan;
    this.clone.sh(`git fetch -q --no-tags; git switch -q --discard-changes -C ${branch} --track origin/${branch}`);
    this.releaseAnew();
  }

  /** After a conflict, the maintainer takes the remote's branch as it is. */
  pull() {
    const { clone, plan, world } = this;
    const { status } = clone.trySh(
      `git pull -q --autostash ${world.history.pullMethod} origin ${plan.branch}; git fetch -q; git diff --quiet --diff-filter=U`,
    );
    if (status === 0) return;
    clone.sh(`git rebase --abort || true; git reset -q --hard origin/${plan.branch}`);
    if (!this.options.finish) this.startOver();
  }

  async goThroughPullRequest(optionsAfterMerge) {
    const { plan } = this;
    if (!(await reviewAndMerge(this))) return this.startOver();
    this.options = optionsAfterMerge;
    this.pull();
    const event = plan.afterMerge;
    plan.afterMerge = undefined;
    await this.meet(event);
    if (event && plan.pullsColleaguesWork) this.pull();
  }

  /** Runs one `rep132 release`, and has it judged. */
  async runRelease(options) {
    const { clone, judge, plan, world, expectedChanges } = this;
    const before = judge.readRemote();
    const outcome = await call(clone, release, { ...options, env: world.nextEnvironment() });
    world.log.push(`${clone.name}$ rep132 release ${JSON.stringify(options)}`, outcome.said, outcome.summary ?? '');
    await judge.judgeCommand(before, { ...outcome, options, branch: plan.branch, expectedChanges });
    return outcome;
  }

  /** `status` has no option but `--bump`, and asks no remote, so it cannot know whether a push by hand had the tag. */
  async readForecast() {
    const { finish, generate, version, commit, bump } = this.options;
    if (!this.world.history.asksStatus || this.plan.isColleague || this.hasPushedByHand) return undefined;
    if (finish || generate || version || commit) return undefined;
    // The manual says to fetch first. Without that, the tags of other branches can be missing.
    if (bump === 'auto') this.clone.sh('git fetch -q');
    const forecast = await call(this.clone, status, { bump });
    this.world.log.push(`${this.clone.name}$ rep132 status`, forecast.said);
    return forecast;
  }

  async runNextCommand() {
    const { plan, world, judge, options } = this;
    const holdsBack = plan.interruption === 'noPush' && options.tag !== false;
    if (holdsBack) options.push = false;
    const forecast = await this.readForecast();
    const outcome = await runInterrupted(world, plan.interruption, () => this.runRelease(options));
    if (forecast && outcome.git?.length > 0) judge.judgeForecast(forecast, outcome);
    return holdsBack ? { ...outcome, wasInterrupted: outcome.exitCode === 0 } : outcome;
  }

  /** A colleague can act at any time. The maintainer commits only if the release is still to be pushed with its branch. */
  async meetEventsAfterInterruption() {
    const { plan, judge, work, options } = this;
    this.isBranchProtected = plan.interruption === 'branchIsProtected';
    plan.interruption = undefined;
    for (const event of plan.afterInterruption) {
      const isByColleague = event.startsWith('colleague');
      if (isByColleague || !(options.finish || options.tag === false || judge.isReleased(work))) await this.meet(event);
    }
  }

  async reachRelease(options) {
    if (options) this.options = options;
    else this.releaseAnew();
    for (let count = 0; count < MOST_COMMANDS; count++) {
      const outcome = await this.runNextCommand();
      if (outcome.wasInterrupted) await this.meetEventsAfterInterruption();
      if (outcome.hasDied || (await followAdvice(this, outcome))) continue;
      assert.equal(outcome.exitCode, 0, 'the message has no advice to follow');
      if (this.judge.isReleased(this.work)) return;
      assert.ok(this.world.isOvertaken, 'the command succeeded, but the change is in no pushed tag');
      this.releaseAnew();
    }
    assert.fail(`there is no release after ${MOST_COMMANDS} commands`);
  }
}
