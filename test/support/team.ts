/**
 * A team at work on real repositories, for the simulation. It keeps its own account of every change, by the file that
 * the change adds, so what a tag contains is read from the tag's tree and owes nothing to the ledger.
 */
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { generate, release, add, tag } from '../../src/commands/index';
import { manifest, section, write } from './files';
import { ENV, must } from './programs';
import { changelog } from './repository';

const how = fc.constantFrom('merge', 'squash', 'rebase');
const pick = fc.nat(99);
const flag = fc.boolean();
const event = (weight, kind, fields = {}) => ({
  weight,
  arbitrary: fc.record({ kind: fc.constant(kind), pick, ...fields }),
});

export const teamHistory = fc.noBias(
  fc.record({
    form: fc.constantFrom('{version}', '{version}', 'v{version}', '{version}-jazzy'),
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
        event(2, 'revert', { again: fc.constantFrom('no', 'no', 'revert', 'pick') }),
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
  /** By id: its packages, its subject, and whether it was named, left out, or deleted from a draft. */
  changes = new Map();
  /** By version: the changes that its tag holds, as `package/id`. */
  tagged = new Map();
  folders = { aa: 'aa', bb: 'bb' };
  said = '';
  serial = 0;
  clock = 1704888000;
  log = [];

  constructor(top, { form, annotated }) {
    Object.assign(this, { top, form, annotated, work: join(top, 'work'), remote: join(top, 'remote.git') });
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
    const onMessage = ({ message }) => (
      this.log.push(`  ${message}`),
      /with no entry:/.test(message) && (this.said += `${message}\n`)
    );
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
    return this.form.replace('{version}', version);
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
    write(this.work, { [`${name}/package.xml`]: manifest({ name, version }) });
    if (sections.length > 0) write(this.work, { [`${name}/CHANGELOG.rst`]: changelog(name, ...sections) });
  }

  chosen(pick) {
    return this.names()[pick % this.names().length];
  }

  /** Writes a change, and returns the script that commits it. */
  change(packages, { subject, leftOut } = {}) {
    const id = `c${++this.serial}x`;
    this.changes.set(id, { packages, subject: subject ?? `Change ${id}`, leftOut });
    const files = packages.map((name) => `echo ${id} >${this.folders[name]}/${id}`).join('; ');
    return `${files}; git add -A; git commit -qm '${this.changes.get(id).subject.replace('ID', id)}'`;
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
    this.sh(
      this.change([this.chosen(pick)], {
        subject: fixup ? 'fixup! Tidy ID' : 'Tidy ID [skip changelog]',
        leftOut: true,
      }),
    );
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
    this.writePackage(name, this.version());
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
  candidate(pick, wanted = () => true) {
    const ids = [...this.changes].filter(
      ([id, { packages, subject, reverted }]) =>
        packages.length === 1 &&
        subject.startsWith('Change') &&
        !reverted &&
        this.folders[packages[0]] === packages[0] &&
        /^(?:aa|bb)$/.test(packages[0]) &&
        existsSync(this.path(packages[0], id)) &&
        wanted(id),
    );
    const [id, change] = ids[pick % ids.length] ?? [];
    if (!id) return {};
    const [commit, ...files] = this.sh(
      `git log -1 --full-diff --no-merges --name-only --format=%H -- ${change.packages[0]}/${id}`,
    ).split(/\n+/);
    return files.length === 1 ? { id, change, commit } : {};
  }

  revert({ pick, again }) {
    const { change, commit } = this.candidate(pick);
    if (!commit) return;
    change.reverted = true;
    this.sh(`git revert --no-edit ${commit}`);
    if (again !== 'no') this.sh(again === 'pick' ? `git cherry-pick ${commit}` : 'git revert --no-edit HEAD');
  }

  isReleased(id) {
    return [...this.tagged.values()].some((held) => [...held].some((each) => each.endsWith(`/${id}`)));
  }

  /** Fixes on main, releases a backport from the last tag, and merges that back. */
  async hotfix({ pick, style }) {
    const last = this.lastVersion();
    if (this.hasSideTag || this.lostTag === last || this.movedAt === last) return;
    this.sh(this.change([pick % 2 ? 'aa' : 'bb'], { subject: `Change c${this.serial + 1}x (#${this.serial + 1})` }));
    const backports = {
      '-x': 'git cherry-pick -x main; git commit -q --amend --reset-author --no-edit',
      plain: 'git cherry-pick main',
      number: `git cherry-pick -n main; git commit -qm 'Change c${this.serial}x, backported (#${this.serial}) (#${++this.serial})' --author 'Bo <bo@example.org>'`,
    };
    const branch = `1.${this.serial}.x`;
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
    if (this.form.endsWith('jazzy')) return;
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
    if (detached) this.sh('git switch -q --detach');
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
    const [tree, ...texts] = this.sh(
      `git status --porcelain; git ls-tree -r --name-only ${name}; ${shown.join('; ')}`,
    ).split(/^<<.*\n/m);
    this.expect(!/^.. /m.test(tree), 'the work tree is not clean');
    const held = new Set();
    this.names().forEach((each, index) => {
      this.expect(texts[index].includes(`<version>${version}<`), `the tag lacks the version of ${each}`);
      this.expect(
        sectionsOf(texts[index]).get(version) === sectionsOf(this.text(each)).get(version),
        `the tag has another section for ${each}`,
      );
      for (const [, id] of tree.matchAll(new RegExp(`^${this.folders[each]}/(c\\d+x)$`, 'gm')))
        held.add(`${each}/${id}`);
    });
    this.tagged.set(version, held);
    return version;
  }

  /** Drafts what is left, then holds each section against what its tag added. */
  async audit() {
    await this.run(generate);
    this.expect((await this.run(generate)).files.length === 0, 'a second run changed a file');
    const versions = [...this.tagged.keys()];
    for (const name of this.names()) {
      const sections = sectionsOf(this.text(name));
      const now = new Set(readdirSync(this.path(name, '.')).map((file) => `${name}/${file}`));
      const states = [...versions.map((version) => [version, this.tagged.get(version)]), ['Forthcoming', now]];
      for (const [id, { packages, subject, leftOut, deleted, reverted }] of this.changes) {
        if (!packages.includes(name)) continue;
        const isTypo = subject === 'Fix a typo';
        const counts = states.map(([version, held], index) => {
          const gain = Number(held.has(`${name}/${id}`)) - Number(states[index - 1]?.[1].has(`${name}/${id}`) ?? false);
          const lines = (sections.get(version) ?? '')
            .split('\n')
            .filter((line) => line.includes(isTypo ? subject : id));
          return {
            version,
            gain,
            net: lines.reduce((sum, line) => sum + ((line.match(/Revert/g) ?? []).length % 2 ? -1 : 1), 0),
          };
        });
        // One that was named, or deleted from a draft, can be missing. Where a tag is lost it can come later, but once.
        const isExcused = deleted || this.said.includes(isTypo ? subject : id);
        const total = counts.reduce((sum, { net }) => sum + net, 0);
        for (const { version, gain, net } of counts) {
          const right = leftOut
            ? net === 0
            : isTypo
              ? gain === 0 || net > 0 || isExcused
              : net === gain || (isExcused && (reverted || total <= 1));
          this.expect(right, `${version} of ${name} gains ${id} ${gain} times, and lists it ${net} times`);
        }
      }
    }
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
      [...team.log.filter((line) => !/for-each-ref|ls-tree/.test(line)), ...texts, error.message].join('\n'),
      { cause: error },
    );
  }
}
