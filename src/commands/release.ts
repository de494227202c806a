/** Reads, plans, asks and applies. A person at a terminal can also edit the sections before answering. */
import { listUncommittedFiles } from '../git/checkout';
import { Repository } from '../history/load/repository';
import { toRewrites } from '../host/changes';
import { displayPath, realPath } from '../host/paths';
import { Reporter } from '../host/reporter';
import { applyRelease, forgetPushedReleases, requireUnchangedSinceQuestion } from '../release/apply';
import { listEditableSections } from '../release/edit-file';
import { addMissingSections } from '../release/entries';
import type { CommitFacts, Facts } from '../release/facts';
import { commitsWithoutEntry } from '../release/guards/commits-without-entry';
import { gate } from '../release/guards/gate';
import { findStop, type Problem } from '../release/guards/guard';
import { listGitCommands, planRelease, type Plan, type Steps } from '../release/plan';
import { formatQuestion } from '../release/question';
import { loadPackageFacts, readCloneFacts } from '../release/read/clone';
import { fetchFacts } from '../release/read/rounds';
import { makeRequest, type ReleaseChoices, type Request } from '../release/request';
import { InputError, RunError, UserError, type Message } from '../text/errors';
import { nameFirstFew, plural } from '../text/strings';
import { findPackagesAround, loadEditable, requireAnyPackage, skipOtherRepositories } from '../workspace/editable';
import { runCommand, type CommandResult, type PlanOptions, type PlanResult } from './command';
import { requireAsDeclared } from './declared-options';
import { reportProblems, skipIgnoredAtOtherVersion } from './problems';
import { editSections, requireNoLateEdits } from './release-editor';
import { RELEASE_OPTIONS } from './release-options';

export interface ReleaseOptions extends PlanOptions, ReleaseChoices {
  /** Default: all packages of the repository. */
  path?: string;
}

type Answer = 'yes' | 'no' | 'edit';

/** What only the command line can do. The library does not offer it. */
export interface Terminal {
  /** Open the editor before the first question. */
  edit?: boolean;
  /** Without it, `confirm` asks, and "no" is an error. */
  ask?: (question: string, answers: Answer[], byDefault: Answer) => Answer;
}

export type TerminalOptions = ReleaseOptions & Terminal;

interface Planned {
  repository: Repository;
  facts: Facts;
  plan?: Plan;
  problems: Problem[];
}

const STOPPED = 'stopped at your request. Nothing was released.';

/** The user can fix what these guards find by editing the sections. */
const GUARDS_OF_SECTIONS = [gate.id, commitsWithoutEntry.id];

/** A plain tag stands for the whole repository, so that is what is released, from any folder in it. */
function findFolderToRelease(
  repository: Repository,
  { path, tagPrefix }: ReleaseOptions,
  { tagForm }: Request,
): string {
  const configHere = repository.loadConfig({ folder: '.', manifest: undefined, changelog: undefined });
  const tagIsForPart = (tagForm ?? configHere.release.tag)?.includes('{package}') || (tagPrefix && tagPrefix !== 'v');
  return path ?? (tagIsForPart ? '.' : displayPath(repository.root));
}

/** It reports nothing, so that the same repository can be planned several times. */
async function readAndPlan(options: ReleaseOptions, request: Request): Promise<Planned> {
  const reporter = new Reporter({ onProgress: options.onProgress });
  const repository = new Repository(options.path ?? '.');
  const { root } = repository;
  const folder = findFolderToRelease(repository, options, request);
  const found = requireAnyPackage(skipOtherRepositories(findPackagesAround(folder), root, reporter), root);
  const loaded = found.map((files) => loadPackageFacts(repository, loadEditable(files), request.branch));
  const clone = readCloneFacts(repository, skipIgnoredAtOtherVersion(loaded, reporter), request);
  const facts = await fetchFacts(repository, { ...clone, isWholeRepository: realPath(folder) === root }, reporter);
  return { repository, facts, ...planRelease(facts) };
}

/** After each edit it reads the repository and plans again, so an edited release passes the same guards as any other. */
class ReleaseDialog {
  private readonly request: Request;
  private readonly ask: Terminal['ask'];
  /** The file that the editor had last, if it was opened. */
  private editPath: string | undefined;
  private readonly savedPaths = new Set<string>();
  /** The errors that the last plan has found in the changelogs. */
  private errorsToFix: Message[] = [];

  constructor(
    private readonly options: ReleaseOptions,
    { edit, ask }: Terminal,
    private readonly reporter: Reporter,
  ) {
    this.request = makeRequest(options, { edit, canAsk: !!(ask ?? options.confirm) });
    this.ask = options.nonInteractive ? undefined : ask;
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

  private askToEditAgain(linesAbove: string[]): boolean {
    return this.ask?.([...linesAbove, 'Edit again?'].join('\n'), ['yes', 'no'], 'yes') === 'yes';
  }

  /** It returns `false` if the user has cancelled the release in the editor. */
  private openEditor(facts: CommitFacts): boolean {
    const { clone, version } = facts;
    const offerToFix = ({ file, line, message }: UserError, whereEditsAre: string): boolean =>
      this.askToEditAgain([`${file}${line === undefined ? '' : `:${line}`}: error: ${message}`, whereEditsAre]);
    const problems = this.errorsToFix.map(({ file, message }) => `${file}: ${message}`);
    const request = {
      version,
      sections: listEditableSections(addMissingSections(facts), version),
      problems,
      offerToFix,
    };
    const { editPath, savedPaths, isCancelled, failure } = editSections(clone, request, this.reporter);
    this.editPath = editPath;
    for (const path of savedPaths) this.savedPaths.add(path);
    if (failure !== undefined) throw new RunError(`nothing was released, since ${failure}.`);
    if (savedPaths.length > 0) this.reporter.note(`Saved ${nameFirstFew(savedPaths)}.`);
    else if (!isCancelled) this.reporter.note('The editor has closed, and nothing was changed in it.');
    return !isCancelled;
  }

  /** Plans, and opens the editor first if that is wanted. It is `undefined` if the user has cancelled the release there. */
  private async editAndPlan(): Promise<Planned | undefined> {
    const { options, request } = this;
    const first = await readAndPlan(options, request);
    const { facts, problems } = first;
    const stop = findStop(problems)?.guard;
    const isEditable = 'findings' in facts && facts.newCommit && facts.released.some(({ layout }) => layout);
    if (!request.edit || options.dryRun || !isEditable || (stop && !GUARDS_OF_SECTIONS.includes(stop))) return first;
    if (!this.openEditor(facts)) return undefined;
    const second = await readAndPlan(options, request);
    // A question shows the new plan. Without one, a commit or a switch of branch would be released unseen.
    if (this.ask || (second.facts.clone.head === facts.clone.head && second.facts.clone.branch === facts.clone.branch))
      return second;
    throw new InputError('HEAD changed while the editor was open, so nothing was released. Run the command again.');
  }

  /** Asks whether `compatibility` attributes still hold, and plans again with the answers. */
  private async askQuestionsOfPlan(planned: Planned): Promise<Planned> {
    const { options, request } = this;
    const questions = planned.plan?.questions ?? [];
    for (const { name, question } of questions)
      request.compatibilityAnswers.set(name, !!options.confirm?.(question, false));
    return questions.some(({ name }) => request.compatibilityAnswers.get(name))
      ? readAndPlan(options, request)
      : planned;
  }

  /** Reports what the guards say, and throws if they stop the release, unless the user wants to fix that in the editor. */
  private reportOrOfferToFix({ facts, problems }: Planned): void {
    const isInChangelog = ({ file }: Message): boolean =>
      facts.packages.some(({ changelogPath }) => changelogPath === file);
    this.errorsToFix = problems.filter((each) => each.severity === 'error' && !each.guard && isInChangelog(each));
    try {
      reportProblems(problems, this.reporter);
    } catch (error) {
      const canBeFixed = this.editPath !== undefined && this.errorsToFix.length > 0;
      if (!canBeFixed || !this.askToEditAgain(this.describeEdits().slice(0, 1))) throw error;
    }
  }

  /** The sections of a release that is committed cannot be edited. But the command whose push has failed must resume it. */
  private reportNothingToEdit({ route, version }: CommitFacts): void {
    if (route.kind === 'new') return this.reporter.note('No package has a changelog, so there is nothing to edit.');
    const cause = `${version} is committed already, so there is nothing to edit.`;
    if (route.unpushedTag !== undefined) return this.reporter.note(cause);
    throw new InputError(`${cause} Leave out --edit to release it. To change its entries, edit them and commit first.`);
  }

  /** If a package has no entry, the default answer is no, so a script has to give -y. */
  private askToGoOn(steps: Steps, messages: Message[]): Answer {
    const { ask, options } = this;
    const { facts, packagesWithoutEntry } = steps;
    const goesOnByDefault = packagesWithoutEntry === 0;
    const offersEdit = !!ask && !!facts.newCommit && facts.released.some(({ layout }) => layout);
    const makeQuestion = (): string =>
      formatQuestion(steps, { messages, offersEdit, remarks: this.describeEdits().slice(0, 1) });
    if (ask)
      return ask(makeQuestion(), offersEdit ? ['yes', 'no', 'edit'] : ['yes', 'no'], goesOnByDefault ? 'yes' : 'no');
    if (options.confirm?.(makeQuestion(), goesOnByDefault) ?? goesOnByDefault) return 'yes';
    if (goesOnByDefault) throw new RunError(STOPPED);
    throw new InputError(
      `nothing was released, since ${plural(packagesWithoutEntry, 'package')} would have no entry. If that is what you want, confirm with -y.`,
    );
  }

  /** The user has said no. That is no error, but a script can tell it from a release by the exit code. */
  private stop(exitCode: 1 | 2): PlanResult {
    if (!this.ask) throw new RunError(STOPPED);
    this.reporter.fail(exitCode);
    return { dryRun: false, files: [], git: [], summary: 'Stopped. Nothing was released.' };
  }

  private async carryOut({ repository, facts }: Planned, { version, tag, steps, summary }: Plan): Promise<PlanResult> {
    const { dryRun = false } = this.options;
    if (this.editPath) requireNoLateEdits(this.editPath);
    const files = toRewrites(steps?.facts.newCommit?.changes ?? []);
    if (!dryRun && steps) await applyRelease(repository, steps, this.reporter);
    else if (!dryRun) forgetPushedReleases(facts);
    return { dryRun, version, tag, files, git: steps ? listGitCommands(steps) : [], summary };
  }

  async run(): Promise<PlanResult> {
    const { options, request } = this;
    for (;;) {
      const edited = await this.editAndPlan();
      if (!edited) return this.stop(2);
      const planned = await this.askQuestionsOfPlan(edited);
      this.reportOrOfferToFix(planned);
      if (!planned.plan) continue;
      const { steps } = planned.plan;
      if (steps && request.edit && !options.dryRun && !this.editPath) this.reportNothingToEdit(steps.facts);
      if (!steps || options.dryRun || options.nonInteractive) return this.carryOut(planned, planned.plan);

      const answer = this.askToGoOn(steps, planned.problems);
      if (answer === 'no') return this.stop(steps.packagesWithoutEntry > 0 ? 1 : 2);
      if (answer === 'yes') {
        if (request.canAsk) requireUnchangedSinceQuestion(steps);
        return this.carryOut(planned, planned.plan);
      }
      request.edit = true;
    }
  }
}

async function runRelease(options: ReleaseOptions, terminal: Terminal, reporter: Reporter): Promise<PlanResult> {
  requireAsDeclared(RELEASE_OPTIONS, options);
  const dialog = new ReleaseDialog(options, terminal, reporter);
  try {
    const result = await dialog.run();
    return { ...result, summary: [result.summary, ...dialog.describeEdits()].join('\n') };
  } catch (error) {
    if (error instanceof UserError) error.message = [error.message, ...dialog.describeEdits()].join('\n');
    throw error;
  }
}

export function release(cwd: string, options: ReleaseOptions = {}): Promise<CommandResult & PlanResult> {
  return runCommand(cwd, options, (reporter) => runRelease(options, {}, reporter));
}

export function releaseAtTerminal(cwd: string, options: TerminalOptions): Promise<CommandResult & PlanResult> {
  return runCommand(cwd, options, (reporter) => runRelease(options, options, reporter));
}
