/** `release` for a person, who can edit the sections before answering. The library does not export it. */
import { isSameCheckout, listUncommittedFiles, type Checkout } from '../git/checkout';
import { Repository } from '../history/load/repository';
import { Reporter } from '../host/reporter';
import { listEditableSections, type EditableSection } from '../release/edit-file';
import { editSections, requireNoLateEdits } from './release-editor';
import { findSectionsToEdit } from '../release/read/plan-route';
import { requireRemoteUnchanged } from '../release/read/remote-changes';
import { makesCommit, type PlanWithWork, type ReleasePlan } from '../release/plan';
import { countPackagesWithoutEntry } from '../release/question';
import type { ReleaseState } from '../release/state';
import { getOrCreate } from '../text/collections';
import { InputError, RunError, UserError, type Message } from '../text/errors';
import { nameFirstFew } from '../text/strings';
import { runCommand, type CommandResult, type PlanResult } from './command';
import {
  carryOutPlan,
  loadQuestion,
  needsConsent,
  planFromState,
  readState,
  requireConsent,
  requireSensibleOptions,
  STOPPED,
  type ReleaseOptions,
} from './release';

type Answer = 'yes' | 'no' | 'edit';

export interface DialogOptions extends ReleaseOptions {
  /** Open the editor before the first question. */
  edit?: boolean;
  /** Without it, `confirm` asks, and "no" is an error, as in the library. */
  ask?: (question: string, answers: Answer[], byDefault: Answer) => Answer;
}

/** Each plan asks about the compatibility attributes, and the first answer holds. */
function askingOnce(confirm: ReleaseOptions['confirm']): ReleaseOptions['confirm'] {
  const answers = new Map<string, boolean>();
  return confirm && ((question, byDefault) => getOrCreate(answers, question, () => confirm(question, byDefault)));
}

/** A reporter that hands its errors on, and drops its warnings and notes. */
function passingOnlyErrors(reporter: Reporter): Reporter {
  const onMessage = (message: Message): void => {
    if (message.severity === 'error') reporter.error(new InputError(message.message, message));
  };
  return new Reporter({ ...reporter.listeners, onMessage });
}

/** The sections of a release that is committed cannot be edited. But the command whose push has failed must resume it. */
function reportNothingToEdit(plan: ReleasePlan, state: ReleaseState, reporter: Reporter): void {
  if (plan.kind === 'nothing') return;
  if (makesCommit(plan)) return reporter.note('No package has a changelog, so there is nothing to edit.');
  const cause = `${plan.version} is committed already, so there is nothing to edit.`;
  if (state.unpushed?.version === plan.version) return reporter.note(cause);
  throw new InputError(`${cause} Leave out --edit to release it. To change its entries, edit them and commit first.`);
}

/** After each edit it reads the repository and plans again, so an edited release passes the same checks as any other. */
class ReleaseDialog {
  private readonly options: DialogOptions;
  /** Whether the user has asked for the editor, with `--edit` or with an answer. */
  private wantsToEdit: boolean;
  /** The file that the editor had last, if it was opened. */
  private editPath: string | undefined;
  /** What was checked out when the editor was opened last. */
  private editedCheckout: Checkout | undefined;
  private readonly savedPaths = new Set<string>();
  /** The errors that the last plan has found in the changelogs. */
  private problems: Message[] = [];
  /** Where the messages of the last plan start, among all messages. */
  private firstMessageOfPlan = 0;

  constructor(
    options: DialogOptions,
    private readonly reporter: Reporter,
  ) {
    const ask = options.nonInteractive ? undefined : options.ask;
    this.options = { ...options, ask, confirm: askingOnce(options.confirm) };
    this.wantsToEdit = !!options.edit;
  }

  /** Where the user's edits are and how to go on, unless the release commit has them. */
  describeEdits(): string[] {
    if (this.savedPaths.size === 0) return [];
    const repository = new Repository(this.options.path ?? '.');
    const gitPaths = [...this.savedPaths].map((path) => repository.toGitPath(path));
    if (listUncommittedFiles(repository.root, gitPaths).length === 0) return [];
    return [
      `Your edits are saved in ${nameFirstFew([...this.savedPaths])}.`,
      'To go on later, run the same command with --edit, or commit the edits first.',
    ];
  }

  private readState(reporter: Reporter): ReleaseState {
    return { ...readState(this.options, reporter), acceptsEditedSections: this.wantsToEdit };
  }

  private listMessagesOfPlan(): Message[] {
    return this.reporter.messages.slice(this.firstMessageOfPlan);
  }

  private askToEditAgain(linesAbove: string[]): boolean {
    return this.options.ask?.([...linesAbove, 'Edit again?'].join('\n'), ['yes', 'no'], 'yes') === 'yes';
  }

  /** It returns `false` if the user has cancelled the release in the editor. */
  private openEditor(state: ReleaseState, version: string, sections: EditableSection[]): boolean {
    const offerToFix = ({ file, line, message }: UserError, whereEditsAre: string): boolean =>
      this.askToEditAgain([`${file}${line === undefined ? '' : `:${line}`}: error: ${message}`, whereEditsAre]);
    const problems = this.problems.map(({ file, message }) => `${file}: ${message}`);
    const request = { version, sections, problems, offerToFix };
    const { editPath, savedPaths, isCancelled, failure } = editSections(state, request, this.reporter);
    this.editPath = editPath;
    this.editedCheckout = state.checkout;
    for (const path of savedPaths) this.savedPaths.add(path);
    if (failure !== undefined) throw new RunError(`nothing was released, since ${failure}.`);
    if (savedPaths.length > 0) this.reporter.note(`Saved ${nameFirstFew(savedPaths)}.`);
    else if (!isCancelled) this.reporter.note('The editor has closed, and nothing was changed in it.');
    return !isCancelled;
  }

  /** Opens the editor, if there is anything to edit. It returns `false` if the user has cancelled the release there. */
  private async edit(): Promise<boolean> {
    // The plan that follows gives the same warnings and notes.
    const quiet = passingOnlyErrors(this.reporter);
    const state = this.readState(quiet);
    const found = await findSectionsToEdit(state, this.options, quiet);
    const sections = found ? listEditableSections(found, (path) => state.repository.toGitPath(path)) : [];
    return !found || sections.length === 0 || this.openEditor(state, found.version, sections);
  }

  /** A question shows the new plan. Without one, a commit or a switch of branch would be released unseen. */
  private requireHeadAsEdited({ checkout }: ReleaseState): void {
    const edited = this.editedCheckout;
    if (!edited || this.options.ask || isSameCheckout(edited, checkout)) return;
    throw new InputError('HEAD changed while the editor was open, so nothing was released. Run the command again.');
  }

  /** It returns `undefined` if the changelogs have errors, and the user wants to fix those in the editor. */
  private async planOrOfferToFix(state: ReleaseState): Promise<ReleasePlan | undefined> {
    this.problems = [];
    try {
      return await planFromState(state, this.options, this.reporter);
    } catch (error) {
      const isInChangelog = ({ file }: Message): boolean => state.packages.some((pkg) => pkg.changelogPath === file);
      this.problems = this.listMessagesOfPlan().filter((each) => each.severity === 'error' && isInChangelog(each));
      const canBeFixed = error instanceof InputError && this.editPath !== undefined && this.problems.length > 0;
      if (!canBeFixed || !this.askToEditAgain(this.describeEdits())) throw error;
      // The next plan reports the errors again if they are still there.
      this.reporter.exitCode = 0;
      return undefined;
    }
  }

  private askToGoOn(state: ReleaseState, plan: PlanWithWork): Answer {
    const { ask } = this.options;
    const offersEdit = !!ask && makesCommit(plan) && plan.packages.some(({ layout }) => layout);
    const makeQuestion = (): string =>
      loadQuestion(state, plan, { messages: this.listMessagesOfPlan(), offersEdit, remarks: this.describeEdits() });
    if (!ask) {
      requireConsent(plan, makeQuestion, this.options);
      return 'yes';
    }
    const byDefault = countPackagesWithoutEntry(plan) > 0 ? 'no' : 'yes';
    return ask(makeQuestion(), offersEdit ? ['yes', 'no', 'edit'] : ['yes', 'no'], byDefault);
  }

  /** The user has said no. That is no error, but a script can tell it from a release by the exit code. */
  private stop(exitCode: 1 | 2): PlanResult {
    if (!this.options.ask) throw new RunError(STOPPED);
    this.reporter.fail(exitCode);
    return { dryRun: false, files: [], git: [], summary: 'Stopped. Nothing was released.' };
  }

  private carryOut(state: ReleaseState, plan: ReleasePlan): Promise<PlanResult> {
    if (this.editPath !== undefined) requireNoLateEdits(this.editPath);
    return carryOutPlan(state, plan, this.options, this.reporter);
  }

  async run(): Promise<PlanResult> {
    const { options, reporter } = this;
    for (;;) {
      const opensEditor = this.wantsToEdit && !options.dryRun;
      if (opensEditor && !(await this.edit())) return this.stop(2);
      this.firstMessageOfPlan = reporter.messages.length;
      const state = this.readState(reporter);
      this.requireHeadAsEdited(state);
      const plan = await this.planOrOfferToFix(state);
      if (!plan) continue;
      if (opensEditor && this.editPath === undefined) reportNothingToEdit(plan, state, reporter);

      if (!needsConsent(plan, options)) return this.carryOut(state, plan);
      const answer = this.askToGoOn(state, plan);
      if (answer === 'yes') {
        if (options.ask || options.confirm) requireRemoteUnchanged(state, plan);
        return this.carryOut(state, plan);
      }
      if (answer === 'no') return this.stop(countPackagesWithoutEntry(plan) > 0 ? 1 : 2);
      this.wantsToEdit = true;
    }
  }
}

async function runDialog(options: DialogOptions, reporter: Reporter): Promise<PlanResult> {
  requireSensibleOptions(options);
  const dialog = new ReleaseDialog(options, reporter);
  try {
    const result = await dialog.run();
    return { ...result, summary: [result.summary, ...dialog.describeEdits()].join('\n') };
  } catch (error) {
    if (error instanceof UserError) error.message = [error.message, ...dialog.describeEdits()].join('\n');
    throw error;
  }
}

export function releaseInDialog(cwd: string, options: DialogOptions): Promise<CommandResult & PlanResult> {
  return runCommand(cwd, options, (reporter) => runDialog(options, reporter));
}
