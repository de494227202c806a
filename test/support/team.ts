/**
 * A team at work on real repositories, for the simulation. Each change writes a line of its own, into a new file or
 * into one that all share. So what a tag contains is read from the tag's files, and owes nothing to the ledger.
 */
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { add, generate, release, tag } from '../../src/commands/index';
import { manifest, section, write } from './files';
import { ENV, must } from './programs';
import { changelog } from './repository';

const CONFIGURED_FORM = '{version}-{branch}';
/** Each change has its own place in the shared file, far enough from the next that git merges them. */
const SHARED_FILE = Array.from({ length: 600 }, (_, index) => `place ${index}\n`).join('');
const ID = 'c[0-9]+x';

const how = fc.constantFrom('merge', 'squash', 'rebase');
const pick = fc.nat(99);
const flag = fc.boolean();
const meanwhile = fc.constantFrom('nothing', 'nothing', 'draft', 'release');
const event = (weight, kind, fields = {}) => ({
  weight,
  arbitrary: fc.record({ kind: fc.constant(kind), pick, ...fields }),
});

export const teamHistory = fc.noBias(
  fc.record({
    form: fc.constantFrom('{version}', '{version}', 'v{version}', '{version}-jazzy', CONFIGURED_FORM),
    annotated: flag,
    events: fc.array(
      fc.oneof(
        event(3, 'commit', { both: flag }),
        event(5, 'pullRequest', {
          how,
          size: fc.constantFrom(1, 2),
          entry: fc.constantFrom('none', 'none', 'add', 'generate', 'reword'),
          between: flag,
        }),
        event(3, 'draft', { edit: fc.constantFrom('none', 'reword', 'delete', 'catkin'), one: flag }),
        event(2, 'clone', { flags: fc.constantFrom('', '--filter=blob:none', '--no-tags') }),
        event(1, 'newPackage', { aligned: flag }),
        event(1, 'earlyBump'),
        event(1, 'move'),
        event(2, 'revert', { again: fc.constantFrom('no', 'no', 'revert', 'pick'), meanwhile }),
        event(1, 'partialRevert', { meanwhile }),
        event(1, 'revertAndSolveAnew'),
        event(2, 'revertPullRequest', { squashed: flag, meanwhile }),
        event(1, 'skipInSquash'),
        event(2, 'repeat', { issue: flag, how, meanwhile }),
        event(2, 'forwardPort', { withSection: flag, backport: fc.constantFrom('none', '-x', 'patch') }),
        event(2, 'subtree', { meanwhile }),
        event(2, 'editingMerge', { meanwhile }),
        event(2, 'preRelease', { suffix: fc.constantFrom('rc1', 'beta.2') }),
        event(1, 'noise', { fixup: flag }),
        event(1, 'typo'),
        event(2, 'hotfix', { style: fc.constantFrom('-x', 'plain', 'number') }),
        event(1, 'distroRelease'),
        event(1, 'loseTag'),
        event(1, 'pullRebase'),
        event(3, 'longBranch', { how }),
        event(1, 'revertRequest'),
        event(3, 'release', { way: fc.constantFrom('two steps', 'one step', 'late', 'stamp first', 'rejected') }),
        event(3, 'releaseRequest', { how, oneStep: flag, between: flag, review: flag, after: flag, detached: flag }),
      ),
      { minLength: 5, maxLength: 11 },
    ),
  }),
);

const sectionsOf = (text) =>
  new Map(
    text
      .split(/^(?=(?:Forthcoming|\d+\.\d+\.\d+).*\n-{4,}\n)/m)
      .slice(1)
      .map((part) => [/^\S+/.exec(part)[0], part.trim()]),
  );

export class Team {
  /**
   * By id: its packages and its subject, and whether a rule leaves it out or it was deleted from a draft. One that
   * `mayBeListedInVain` can have an entry although a later commit took it back.
   */
  changes = new Map();
  /** By version: the changes that its tag holds, as `package/id`. */
  tagged = new Map();
  branchByVersion = new Map();
  folders = { aa: 'aa', bb: 'bb' };
  said = '';
  serial = 0;
  clock = 1704888000;
  log = [];

  constructor(top, { form, annotated }) {
    Object.assign(this, { top, form, annotated, work: join(top, 'work'), remote: join(top, 'remote.git') });
    if (form === CONFIGURED_FORM) write(this.work, { '.rep132.json': JSON.stringify({ release: { tag: form } }) });
    for (const name of ['aa', 'bb']) this.writePackage(name, '1.0.0', section('1.0.0 (2024-01-01)', '* First'));
    this
      .sh(`git init -q --bare --template= -b main ../remote.git; git -C ../remote.git config uploadpack.allowFilter true
      git init -q --template= -b main; git add -A; git commit -qm Start; git remote add origin ${this.remote}
      git tag ${annotated ? '-m Tag' : ''} ${this.tagName('1.0.0')}; git push -qu origin main --tags`);
    this.tagged.set('1.0.0', new Set());
  }

  env() {
    const date = `${(this.clock += 60)} +0000`;
    const settings = { 'gc.auto': 0, 'maintenance.auto': false, 'receive.autogc': false, 'core.fsync': 'none' };
    const config = Object.entries(settings).flatMap(([key, value], index) => [
      [`GIT_CONFIG_KEY_${index}`, key],
      [`GIT_CONFIG_VALUE_${index}`, String(value)],
    ]);
    return {
      ...ENV,
      ...Object.fromEntries(config),
      GIT_CONFIG_COUNT: '4',
      GIT_AUTHOR_DATE: date,
      GIT_COMMITTER_DATE: date,
    };
  }

  sh(script) {
    this.log.push(script);
    return must('sh', ['-ec', script], { cwd: this.work, env: this.env() }).trim();
  }

  /** Runs a command, and notes all that it says. A refusal is returned if `mayRefuse`. */
  async run(command, options = {}, mayRefuse = false) {
    this.log.push(`rep132 ${command.name} ${JSON.stringify(options)}`);
    const onMessage = ({ message }) => {
      this.log.push(`  ${message}`);
      const listsCommits = /^ +[0-9a-f]{10} /m.test(message);
      if (listsCommits && command !== generate) this.said += `${message}\n`;
    };
    try {
      const result = await command(this.work, { ...options, env: this.env(), onMessage });
      this.expect(result.exitCode === 0, 'a command ended with an error');
      return result;
    } catch (error) {
      if (!mayRefuse || !error.messages) throw error;
      this.log.push(`  refused: ${error.message}`);
      return error;
    }
  }

  expect(holds, fault) {
    if (!holds) throw new Error(fault);
  }

  tagName(version) {
    return this.form.replace('{version}', version).replace('{branch}', this.branchByVersion.get(version) ?? 'main');
  }

  names() {
    return Object.keys(this.folders).filter((name) => existsSync(this.path(name, 'package.xml')));
  }

  path(name, file = 'CHANGELOG.rst') {
    return join(this.work, this.folders[name], file);
  }

  text(name, file) {
    return existsSync(this.path(name, file)) ? readFileSync(this.path(name, file), 'utf8') : '';
  }

  edit(name, change, file) {
    writeFileSync(this.path(name, file), change(this.text(name, file)));
  }

  version() {
    return /<version>(.*)</.exec(this.text('aa', 'package.xml'))[1];
  }

  lastVersion() {
    return [...this.tagged.keys()].sort((a, b) => a.localeCompare(b, 'en', { numeric: true })).at(-1);
  }

  writePackage(name, version, ...sections) {
    this.folders[name] = name;
    write(this.work, { [`${name}/package.xml`]: manifest({ name, version }), [`${name}/shared`]: SHARED_FILE });
    if (sections.length > 0) write(this.work, { [`${name}/CHANGELOG.rst`]: changelog(name, ...sections) });
  }

  chosen(pick) {
    return this.names()[pick % this.names().length];
  }

  /** Registers a change, and returns its id and the script that writes its line. Two in three go into the shared file. */
  newLine(packages, { subject, ...facts } = {}, folders = packages.map((name) => this.folders[name])) {
    const id = `c${++this.serial}x`;
    const file = facts.file ?? (this.serial % 3 === 0 ? id : 'shared');
    this.changes.set(id, { ...facts, packages, file, subject: (subject ?? 'Change ID').replace('ID', id) });
    const writeLine = (folder) =>
      file === 'shared'
        ? `sed -i '/^place ${this.serial * 3}$/a ${id}' ${folder}/shared`
        : `mkdir -p $(dirname ${folder}/${file}); echo ${id} >${folder}/${file}`;
    return { id, script: folders.map(writeLine).join('; ') };
  }

  /** Returns the script that makes a change and commits it. */
  change(packages, facts, folders) {
    const { id, script } = this.newLine(packages, facts, folders);
    return `${script}; git add -A; git commit -qm '${this.changes.get(id).subject}'`;
  }

  /** The changes that a commit has, as `package/id`. The remote has all files, which a blobless clone does not. */
  linesIn(commit) {
    const found = this.sh(`git -C ${this.remote} grep -E '^${ID}$' ${commit} || true`);
    return new Set(
      this.names().flatMap((name) => {
        const matches = found.matchAll(new RegExp(`^[^:]+:${this.folders[name]}/.*:(${ID})$`, 'gm'));
        return [...matches].map(([, id]) => `${name}/${id}`);
      }),
    );
  }

  seriesBranch() {
    return `1.${++this.serial}.x`;
  }

  /** What happens between the two halves of an event. */
  async pass(meanwhile) {
    if (meanwhile === 'draft') await this.draft({ pick: 0, edit: 'none' });
    if (meanwhile === 'release') await this.release({ pick: 0, way: 'one step' });
  }

  save(message = 'Update the changelogs') {
    this.sh(`git add -A; git commit -qm '${message}' --allow-empty`);
  }

  land(how, branch, title) {
    const number = ++this.serial;
    const scripts = {
      merge: `git merge -q --no-ff ${branch} -m 'Merge pull request #${number} from x/${branch}' -m '${title}'`,
      squash: `git merge -q --squash ${branch}; git commit -q --allow-empty -m '${title} (#${number})'`,
      rebase: `git rebase -q --force-rebase main ${branch}; git switch -q main; git merge -q --ff-only ${branch}`,
    };
    this.sh(`git switch -q main; ${scripts[how]}; git branch -qD ${branch}; git push -q`);
  }

  reword(pick, change) {
    const name = this.chosen(pick);
    const [line, id] =
      /^\* Change (c\d+x).*\n(?: .*\n)*/m.exec(sectionsOf(this.text(name)).get('Forthcoming')?.concat('\n') ?? '') ??
      [];
    if (line) this.edit(name, (text) => text.replace(line, () => change(id, line)));
  }

  // The events.

  commit({ pick, both }) {
    this.sh(this.change(both ? this.names() : [this.chosen(pick)]));
  }

  typo({ pick }) {
    this.sh(this.change([this.chosen(pick)], { subject: 'Fix a typo' }));
  }

  noise({ pick, fixup }) {
    const subjects = ['Tidy ID [skip changelog]', ...(fixup ? ['fixup! Tidy'] : [])];
    for (const subject of subjects) this.sh(this.change([this.chosen(pick)], { subject, leftOut: true }));
  }

  async pullRequest({ pick, how, size, entry, between }) {
    const name = this.chosen(pick);
    // A squash makes one change of all, under a subject that is new. Only a single commit keeps its own.
    const count = how === 'squash' ? 1 : size;
    const commits = Array.from({ length: count }, () => this.change([name]));
    const subject = this.changes.get(`c${this.serial}x`).subject;
    const steps =
      how === 'squash' && size > 1 && entry === 'none'
        ? [commits[0].replace(subject, 'Try'), `git commit -q --allow-empty -m More`]
        : commits;
    this.sh(`git push -q; git switch -qc topic; ${steps.join('; ')}`);
    if (entry === 'add') await this.run(add, { text: subject, path: this.folders[name] });
    else if (entry !== 'none') await this.run(generate);
    if (entry === 'reword' && how !== 'squash') this.reword(pick, (id) => `* Better words for ${id}\n`);
    if (entry !== 'none') this.save();
    if (between) this.sh(`git switch -q main; ${this.change([name])}`);
    this.land(how, 'topic', subject);
  }

  async draft({ pick, edit, one }) {
    const { files } = await this.run(generate, one ? { path: this.folders[this.chosen(pick)] } : {});
    // A run that finds nothing new leaves no marker, so an entry from "add" that is then reworded comes again.
    if (files.length === 0) return;
    if (edit === 'reword') this.reword(pick, (id) => `* Better words for ${id}\n`);
    if (edit === 'delete') this.reword(pick, (id) => ((this.changes.get(id).deleted = true), ''));
    // catkin's generator copies the body of a message too.
    if (edit === 'catkin') this.reword(pick, (_, line) => `${line}  Signed-off-by: Dev One\n`);
    this.save();
  }

  clone({ flags }) {
    const next = join(this.top, `clone${++this.serial}`);
    // Without its tag, a release from another branch cannot be told from one made here. generate warns of that.
    const safe = flags === '--no-tags' && this.hasSideTag ? '' : flags;
    this.sh(`git push -q; git clone -q --template= ${safe} file://${this.remote} ${next}`);
    this.work = next;
  }

  newPackage({ aligned }) {
    const name = `new${++this.serial}`;
    this.writePackage(name, '0.0.0');
    this.sh(this.change([name]));
    if (!aligned) return;
    write(this.work, { [`${name}/package.xml`]: manifest({ name, version: this.version() }) });
    this.save('Align the version');
  }

  setVersion(version) {
    for (const name of this.names())
      this.edit(name, (text) => text.replace(/<version>(?!0\.0\.0).*</, `<version>${version}<`), 'package.xml');
  }

  earlyBump() {
    if (this.version() !== this.lastVersion()) return;
    this.setVersion(this.nextMinor());
    this.save('Start the next cycle');
  }

  nextMinor() {
    return this.version() === this.lastVersion() ? `1.${Number(this.version().split('.')[1]) + 1}.0` : this.version();
  }

  move({ pick }) {
    const name = this.chosen(pick);
    const from = this.folders[name];
    this.movedAt = this.lastVersion();
    this.folders[name] = `moved${++this.serial}`;
    this.sh(`git mv ${from} ${this.folders[name]}; ${this.change([name], { subject: `Move c${this.serial + 1}x` })}`);
  }

  /** A plain change of one package that main has, with its commit. */
  candidate(pick) {
    const ids = [...this.changes].filter(
      ([id, { packages, subject, reverted, file, special }]) =>
        packages.length === 1 &&
        subject.startsWith('Change') &&
        !reverted &&
        !special &&
        this.folders[packages[0]] === packages[0] &&
        /^(?:aa|bb)$/.test(packages[0]) &&
        this.text(packages[0], file).includes(id),
    );
    const [id, change] = ids[pick % ids.length] ?? [];
    if (!id) return {};
    const [commit, ...files] = this.sh(
      `git log -1 --full-diff --no-merges --name-only --format=%H -S${id} -- ${change.packages[0]}/${change.file}`,
    ).split(/\n+/);
    return files.length === 1 ? { id, change, commit } : {};
  }

  async revert({ pick, again, meanwhile }) {
    await this.pass(meanwhile);
    const { change, commit } = this.candidate(pick);
    if (!commit) return;
    change.reverted = true;
    this.sh(`git revert --no-edit ${commit}`);
    if (again !== 'no') this.sh(again === 'pick' ? `git cherry-pick ${commit}` : 'git revert --no-edit HEAD');
  }

  /** One commit writes two files of the same name, and its revert takes back only one. */
  async partialRevert({ pick, meanwhile }) {
    const name = this.chosen(pick);
    const [kept, undone] = ['base', 'arm'].map((part) =>
      this.newLine([name], { file: `${part}${this.serial}/params`, special: true, mayBeListedInVain: true }),
    );
    const commit = this.sh(
      `${kept.script}; ${undone.script}; git add -A; git commit -qm 'Change ${kept.id} ${undone.id}'; git rev-parse HEAD`,
    );
    await this.pass(meanwhile);
    const keptPath = `${this.folders[name]}/${this.changes.get(kept.id).file}`;
    this.sh(`git revert -n ${commit}; git checkout -q HEAD -- ${keptPath}; git commit -q --no-edit`);
  }

  /** A squashed pull request reverts a change, and writes another line into the same file. */
  revertAndSolveAnew({ pick }) {
    const packages = [this.chosen(pick)];
    const commit = this.sh(
      `${this.change(packages, { file: 'shared', special: true, mayBeListedInVain: true })}; git rev-parse HEAD`,
    );
    const { id, script } = this.newLine(packages, { file: 'shared', special: true });
    const paragraphs = [
      `Change ${id} (#${++this.serial})`,
      '* Revert it',
      `This reverts commit ${commit}.`,
      '* Solve it',
    ];
    this.sh(`git revert -n ${commit}; ${script}; git commit -qa ${paragraphs.map((text) => `-m '${text}'`).join(' ')}`);
  }

  async revertPullRequest({ pick, squashed, meanwhile }) {
    const packages = [this.chosen(pick)];
    const facts = { special: true, mayBeListedInVain: meanwhile !== 'nothing' };
    const steps = [this.change(packages, facts), this.change(packages, facts)];
    this.sh(`git switch -qc topic; ${steps.join('; ')}; git switch -q main; ${this.change(packages)}`);
    const title = `Feature ${this.serial}`;
    this.land('merge', 'topic', title);
    const merge = this.sh('git rev-parse HEAD');
    this.sh(this.change(packages));
    await this.pass(meanwhile);
    const message = squashed ? `-m 'Revert "${title}" (#${++this.serial})'` : '--no-edit';
    this.sh(`git revert -n -m 1 ${merge}; git commit -q ${message}`);
  }

  skipInSquash({ pick }) {
    this.sh(`${this.change([this.chosen(pick)], { subject: `Change ID (#${this.serial + 1})` })} \
      -m '* Do it' -m '* Fix a letter' -m 'Changelog: skip'`);
  }

  /** Two branches make different changes with the same subject, or the same issue number. */
  async repeat({ pick, issue, how, meanwhile }) {
    const packages = [this.chosen(pick)];
    const facts = { subject: issue ? `Change ID (#${900 + (pick % 2)})` : 'Fix a typo', special: true };
    this.sh(`git switch -qc other; ${this.change(packages, facts)}; git switch -q main`);
    const { subject } = this.changes.get(`c${this.serial}x`);
    this.sh(this.change(packages, facts));
    await this.pass(meanwhile);
    this.land(how, 'other', subject);
  }

  /** main makes a minor release, an older branch makes a patch release, and that branch is merged forward. */
  async forwardPort({ pick, withSection, backport }) {
    if (!this.canBranchFromLastTag()) return;
    const packages = [pick % 2 ? 'aa' : 'bb'];
    const [last, branch] = [this.lastVersion(), this.seriesBranch()];
    this.sh(`git push -q; git fetch -q --tags; git branch ${branch} ${this.tagName(last)}`);
    const onMain = this.sh(`${this.change(packages, { special: true })}; git rev-parse HEAD`);
    await this.pass('release');
    const backports = {
      none: ':',
      '-x': `git cherry-pick -x ${onMain}`,
      patch: `git cherry-pick ${onMain}; git commit -q --amend --reset-author --no-edit`,
    };
    const fix = this.change(packages, { special: true });
    const fixed = this.changes.get(`c${this.serial}x`);
    this.sh(`git switch -q ${branch}; ${backports[backport]}; ${fix}; git push -qu origin HEAD`);
    const version = await this.publish(branch, () => this.run(release, { generate: true, nonInteractive: true }));
    // It is no release of main, so the audit does not compare the next tag with it.
    this.tagged.delete(version);
    const stamped = this.names().map((name) => [name, sectionsOf(this.text(name)).get(version)]);
    this.sh(`git switch -q main; git merge -q --no-ff --no-commit -X ours ${branch}
      git checkout -q HEAD -- '*/CHANGELOG.rst' '*/package.xml'`);
    if (withSection) {
      for (const [name, text] of stamped)
        this.edit(name, (own) => own.replace(new RegExp(`^(?=${last} \\()`, 'm'), () => `${text}\n\n`));
      fixed.listedIn = version;
    }
    this.save(`Port ${branch} to main`);
  }

  /** A package comes in from a repository of its own, and a later change is pulled from there. */
  async subtree({ meanwhile }) {
    const name = `sub${++this.serial}`;
    const source = join(this.top, name);
    this.folders[name] = name;
    write(source, { 'package.xml': manifest({ name, version: '0.0.0' }), shared: SHARED_FILE });
    const commitThere = () =>
      `(cd ${source}; ${this.change([name], {}, ['.'])}); git fetch -q --no-tags ${source} main`;
    this.sh(`git init -q --template= -b main ${source}; ${commitThere()}
      git merge -q -s ours --no-commit --allow-unrelated-histories FETCH_HEAD
      git read-tree --prefix=${name}/ -u FETCH_HEAD; git commit -qm 'Add a subtree'`);
    await this.pass(meanwhile);
    this.sh(`${this.change([name])}; ${commitThere()}; git merge -q -X subtree=${name} FETCH_HEAD -m 'Pull a subtree'`);
  }

  /** A merge writes a line that neither side has. */
  async editingMerge({ pick, meanwhile }) {
    const packages = [this.chosen(pick)];
    this.sh(`git switch -qc other; ${this.change(packages)}; git switch -q main; ${this.change(packages)}`);
    await this.pass(meanwhile);
    const commit = this.change(packages, { subject: 'Join, with ID' });
    this.sh(`git merge -q --no-ff --no-commit other; ${commit}; git branch -qD other`);
  }

  preRelease({ pick, suffix }) {
    this.sh(this.change([this.chosen(pick)]));
    this.earlyBump();
    const name = `${this.form.startsWith('v') ? 'v' : ''}${this.version()}-${suffix}`;
    this.sh(`git tag -f ${name}; git push -q; git push -qf origin ${name}`);
  }

  isReleased(id) {
    return [...this.tagged.values()].some((held) => [...held].some((each) => each.endsWith(`/${id}`)));
  }

  canBranchFromLastTag() {
    const last = this.lastVersion();
    return !this.hasSideTag && this.lostTag !== last && this.movedAt !== last;
  }

  /** Fixes on main, releases a backport from the last tag, and merges that back. */
  async hotfix({ pick, style }) {
    const last = this.lastVersion();
    if (!this.canBranchFromLastTag()) return;
    this.sh(this.change([pick % 2 ? 'aa' : 'bb'], { subject: `Change c${this.serial + 1}x (#${this.serial + 1})` }));
    const backports = {
      '-x': 'git cherry-pick -x main; git commit -q --amend --reset-author --no-edit',
      plain: 'git cherry-pick main',
      number: `git cherry-pick -n main; git commit -qm 'Change c${this.serial}x, backported (#${this.serial}) (#${++this.serial})' --author 'Bo <bo@example.org>'`,
    };
    const branch = this.seriesBranch();
    this.sh(
      `git push -q; git fetch -q --tags; git switch -qc ${branch} ${this.tagName(last)}; ${backports[style]}; git push -qu origin HEAD`,
    );
    const version = await this.publish(branch, () => this.run(release, { generate: true, nonInteractive: true }));
    const stamped = this.names().map((name) => [name, sectionsOf(this.text(name)).get(version)]);
    this.sh(`git switch -q main; git merge -q -s ours --no-ff --no-commit ${branch}`);
    for (const [name, text] of stamped)
      this.edit(name, (own) => own.replace(/^(?=\d+\.\d+\.\d+ \()/m, () => `${text}\n\n`));
    if (this.version() === last) this.setVersion(version);
    this.save('Merge the hotfix');
  }

  /** Drafts and rewords on main while a colleague pushes, pulls with a rebase, and goes on in a clone that never saw the old commits. */
  async pullRebase({ pick }) {
    const name = this.chosen(pick);
    this.sh(
      `git push -q; git switch -qc colleague; ${this.change([name])}; git switch -q main; ${this.change([name])}`,
    );
    await this.draft({ pick, edit: 'reword' });
    this.sh('git push -q origin colleague:main; git branch -qD colleague; git pull -q --rebase');
    this.clone({ flags: '' });
  }

  /** A branch that stays open while other things happen, and catches up before it is merged. */
  longBranch({ pick, how }) {
    if (!this.open) {
      this.open = { at: this.work, folders: JSON.stringify(this.folders) };
      this.sh(`git switch -qc long; ${this.change([this.chosen(pick)])}; git switch -q main`);
      this.open.subject = this.changes.get(`c${this.serial}x`).subject;
    } else if (this.open.at === this.work && this.open.folders === JSON.stringify(this.folders)) {
      if (pick % 2) this.sh(`git switch -q long; git merge -q -m "Merge branch 'main' into long" main`);
      this.land(how, 'long', this.open.subject);
      this.open = undefined;
    }
  }

  /** Reverts by a pull request that is squashed, so that the message has no commit id. */
  revertRequest({ pick }) {
    const { change, commit } = this.candidate(pick);
    if (!commit) return;
    change.reverted = true;
    this.sh(
      `git revert -n ${commit}; git commit -qm "Revert \\"$(git log -1 --format=%s ${commit})\\" (#${++this.serial})"`,
    );
  }

  async distroRelease({ pick }) {
    if (this.form.endsWith('jazzy') || this.form === CONFIGURED_FORM) return;
    const branch = `stable/1.${++this.serial}.x`;
    this.sh(`git push -q; git switch -qc ${branch}; git push -qu origin HEAD`);
    const version = await this.publish(branch, () =>
      this.run(release, { generate: true, version: this.nextMinor(), nonInteractive: true }),
    );
    this.sh('git switch -q main');
    if (!version) return;
    this.hasSideTag = true;
    this.sh(
      `${this.change([this.chosen(pick)])}; git checkout -q ${branch} -- '*/CHANGELOG.rst' '*/package.xml'; git commit -qm 'Copy the release'`,
    );
  }

  loseTag() {
    const last = this.lastVersion();
    if (this.hasSideTag || this.lostTag || last === '1.0.0' || !last.endsWith('.0')) return;
    this.lostTag = last;
    this.sh(`git -C ${this.remote} tag -d ${this.tagName(last)}; git tag -d ${this.tagName(last)} 2>/dev/null || true`);
  }

  async release({ pick, way }) {
    const options = { version: this.nextMinor(), nonInteractive: true };
    if (way === 'one step') return this.publish('main', () => this.run(release, { ...options, generate: true }));
    const { files } = await this.run(generate);
    if (!this.names().some((name) => this.text(name).includes('Forthcoming'))) return;
    if (way === 'stamp first') await this.run(tag, { version: options.version });
    this.save();
    const hasMarker = files.length > 0 && way !== 'stamp first';
    if (way === 'late' || way === 'stamp first') this.sh(this.change([this.chosen(pick)]));
    if (way === 'late') {
      // With no marker the team counts as writing by hand, and nobody promised to name the commit.
      if (!this.names().some((name) => this.text(name).includes('.. rep132-')))
        this.changes.get(`c${this.serial}x`).deleted = true;
      else if (hasMarker)
        this.expect(
          (await this.run(release, { version: options.version }, true)) instanceof Error,
          'a late commit did not stop the release',
        );
    }
    await this.publish('main', async () => {
      if (way !== 'rejected') return this.run(release, options);
      write(this.remote, { 'hooks/pre-receive': '#!/bin/sh\nexit 1\n' });
      this.sh(`chmod +x ${this.remote}/hooks/pre-receive`);
      this.expect((await this.run(release, options, true)) instanceof Error, 'a rejected push was no error');
      this.sh(`rm ${this.remote}/hooks/pre-receive`);
      return this.run(release, options);
    });
  }

  async releaseRequest({ pick, how, oneStep, between, review, after, detached }) {
    const options = { version: this.nextMinor(), tag: false, nonInteractive: true };
    this.sh('git push -q; git switch -qc prepare');
    if (!oneStep) {
      await this.run(generate);
      this.save();
    }
    const idle = !oneStep && !this.names().some((name) => this.text(name).includes('Forthcoming'));
    if (idle || !(await this.run(release, { ...options, generate: oneStep })).version)
      return void this.sh('git switch -q main; git branch -qD prepare');
    this.sh('git push -qu origin prepare');
    const refs = this.remoteRefs();
    this.expect(
      (await this.run(release, { finish: true, nonInteractive: true }, true)) instanceof Error &&
        refs === this.remoteRefs(),
      '--finish went on before the merge',
    );
    const stamped = this.names().find((name) => sectionsOf(this.text(name)).has(options.version));
    if (review) {
      this.edit(stamped, (text) => text.replace(new RegExp(`(^${options.version} .*\\n-+\\n)`, 'm'), '$1* Reviewed\n'));
      this.save('Address the review');
    }
    this.sh(`git push -q origin :prepare; git switch -q main; ${between ? this.change([this.chosen(pick)]) : ':'}`);
    this.land(how, 'prepare', 'Prepare the release');
    if (after) this.sh(`${this.change([this.chosen(pick)])}; git push -q`);
    if (detached && this.form !== CONFIGURED_FORM) this.sh('git switch -q --detach');
    await this.publish(undefined, () => this.run(release, { finish: true, nonInteractive: true }));
    if (after) this.expect(!this.isReleased(`c${this.serial}x`), 'the tag has work from after the merge');
    if (detached) this.sh('git switch -q main');
  }

  // The promises.

  remoteRefs() {
    return this.sh(`git -C ${this.remote} for-each-ref --format='%(refname) %(objecttype) %(objectname)'`);
  }

  /** Makes a release, which may push `branch`, and checks its tag. */
  async publish(branch, work) {
    const before = this.remoteRefs().split('\n');
    const { version } = await work();
    const moved = this.remoteRefs()
      .split('\n')
      .filter((line) => !before.includes(line))
      .map((line) => line.replace(/ \w+$/, ''));
    if (version && branch) this.branchByVersion.set(version, branch);
    const name = version && this.tagName(version);
    const wanted = version
      ? [...(branch ? [`refs/heads/${branch} commit`] : []), `refs/tags/${name} ${this.annotated ? 'tag' : 'commit'}`]
      : [];
    this.expect(moved.join() === wanted.join(), `it pushed ${moved.join()}, not ${wanted.join()}`);
    if (!version) return undefined;

    const shown = this.names().map(
      (each) =>
        `echo '<<${each}'; git show ${name}:${this.folders[each]}/package.xml ${this.text(each) ? `${name}:${this.folders[each]}/CHANGELOG.rst` : ''}`,
    );
    const [uncommitted, ...texts] = this.sh(`git status --porcelain; ${shown.join('; ')}`).split(/^<<.*\n/m);
    this.expect(uncommitted === '', 'the work tree is not clean');
    this.names().forEach((each, index) => {
      this.expect(texts[index].includes(`<version>${version}<`), `the tag lacks the version of ${each}`);
      this.expect(
        sectionsOf(texts[index]).get(version) === sectionsOf(this.text(each)).get(version),
        `the tag has another section for ${each}`,
      );
    });
    this.tagged.set(version, this.linesIn(name));
    return version;
  }

  /** For each release and for the pending section: whether it gains or loses a line, and which entries it has for it. */
  compare(name, id, states) {
    const sections = sectionsOf(this.text(name));
    const { subject } = this.changes.get(id);
    const words = subject.includes(id) ? id : subject;
    return states.map(([version, lines], index) => {
      const had = states[index - 1]?.[1].has(`${name}/${id}`) ?? false;
      const entries = (sections.get(version) ?? '').split('\n').filter((line) => line.includes(words));
      const reverts = entries.filter((line) => (line.match(/Revert/g) ?? []).length % 2 === 1).length;
      const listed = entries.length - reverts;
      return { version, gain: Number(lines.has(`${name}/${id}`)) - Number(had), listed, net: listed - reverts };
    });
  }

  /** Each line that a tag gains has an entry, a rule, or was named. Where the history allows it, nothing else has an entry. */
  judge(name, id, states) {
    const { subject, leftOut, deleted, reverted, listedIn, mayBeListedInVain } = this.changes.get(id);
    const hasOwnSubject = subject.includes(id);
    const counts = this.compare(name, id, states);
    // One that was named, or deleted from a draft, can be missing. Where a tag is lost it can come later, but once.
    const isExcused = deleted || this.said.includes(hasOwnSubject ? id : subject);
    const total = counts.reduce((sum, { net }) => sum + net, 0);
    const isRight = ({ gain, listed, net }) => {
      if (leftOut) return net === 0;
      if (listedIn) return net === 0 && sectionsOf(this.text(name)).get(listedIn).includes(id);
      if (mayBeListedInVain || !hasOwnSubject) return gain <= 0 || listed > 0 || isExcused;
      return net === gain || (isExcused && (reverted || total <= 1));
    };
    for (const count of counts)
      this.expect(
        isRight(count),
        `${count.version} of ${name} gains ${id} ${count.gain} times, and lists it ${count.net} times`,
      );
  }

  /** Drafts what is left, then compares each section with what its tag added. */
  async audit() {
    await this.run(generate);
    this.expect((await this.run(generate)).files.length === 0, 'a second run changed a file');
    this.sh('git push -q');
    const states = [...this.tagged, ['Forthcoming', this.linesIn('main')]];
    for (const [id, { packages }] of this.changes)
      for (const name of packages.filter((each) => this.names().includes(each))) this.judge(name, id, states);
  }
}

/** Plays a history in an empty folder. A fault is thrown with all that led to it. */
export async function play(folder, history) {
  const team = new Team(folder, history);
  try {
    team.commit({ pick: 0 });
    for (const each of history.events) {
      team.log.push(`# ${JSON.stringify(each)}`);
      await team[each.kind](each);
    }
    await team.audit();
    return team;
  } catch (error) {
    const texts = team.names().map((name) => team.text(name));
    throw new Error(
      [...team.log.filter((line) => !/for-each-ref|git show| grep /.test(line)), ...texts, error.message].join('\n'),
      { cause: error },
    );
  }
}
