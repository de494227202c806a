/** A bare remote with the branches main and jazzy, and the clones of two maintainers. */
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { read, write } from '../files';
import { ENV, run } from '../programs';
import { packageFiles } from '../repository';

export class Clone {
  constructor(world, name) {
    this.world = world;
    this.name = name;
    this.root = join(world.folder, name);
  }

  /** Runs a script with the clone's hooks off, since they are there to meet rep132. */
  trySh(script) {
    this.world.log.push(`${this.name}$ ${script}`);
    const env = this.world.nextEnvironment();
    env.GIT_CONFIG_PARAMETERS += " 'core.hooksPath=/dev/null'";
    return run('sh', ['-ec', script], { cwd: this.root, env });
  }

  sh(script) {
    const { status, stdout, stderr } = this.trySh(script);
    if (status !== 0) throw new Error(`This script failed: ${script}\n${stdout}${stderr}`);
    return stdout.trim();
  }

  has(path) {
    return existsSync(join(this.root, path));
  }

  read(path) {
    return read(this.root, path);
  }

  edit(path, change) {
    write(this.root, { [path]: change(this.read(path)) });
  }

  readBranch() {
    return this.read('.git/HEAD').trim().replace('ref: refs/heads/', '');
  }

  commit(subject) {
    this.sh(`git add -A; git commit -q --allow-empty -m "${subject}"`);
  }

  /** Writes a file that no other commit has. That file shows whether a tag has the change, also after a squash or a rebase. */
  writeChange(kind) {
    const number = ++this.world.changeCount;
    const change = { subject: `${kind} number ${number} of the driver`, file: `sonar/change-${number}` };
    write(this.root, { [change.file]: `${change.subject}\n` });
    return change;
  }

  commitChange(kind) {
    const change = this.writeChange(kind);
    this.commit(change.subject);
    return change;
  }
}

export class World {
  /** Each command and what it said, for the report of a failure. */
  log = [];
  changeCount = 0;
  /** Whether a colleague has reverted or overtaken that release, so that starting over is a fair outcome. */
  isOvertaken = false;
  seconds = 1704888000;

  constructor(folder, history) {
    this.folder = folder;
    this.history = history;
    this.remote = join(folder, 'remote.git');
    this.first = new Clone(this, 'first');
    write(this.first.root, { ...packageFiles('lidar'), ...packageFiles('sonar'), 'notes.txt': 'Notes\n' });
    // With push.followTags, a plain "git push" of main would publish the private tag.
    this.first.sh(`git init -q --template= -b main; git add -A; git commit -qm Start
      git tag ${history.hasAnnotatedTags ? '-m First' : ''} ${history.tagPrefix}1.0.0; git branch jazzy
      git init -q --template= --bare -b main ../remote.git; git remote add origin "${this.remote}"
      printf '[receive]\\nadvertiseAtomic = ${history.hasAtomicPush}\\nautogc = false\\n' >>../remote.git/config
      git push -qu --tags origin main jazzy
      git tag -m Private private; printf '[push]\\nfollowTags = true\\n' >>.git/config`);
  }

  /** Each command runs a minute after the one before, so that a history gives the same commits every time. */
  nextEnvironment() {
    this.seconds += 60;
    const date = `${this.seconds} +0000`;
    return { ...ENV, GIT_AUTHOR_DATE: date, GIT_COMMITTER_DATE: date, GIT_EDITOR: 'true' };
  }

  /** The colleague's clone, with `branch` as the remote has it now. */
  updateSecondClone(branch) {
    if (!this.second) this.first.sh(`git clone -q --template= "${this.remote}" ../second`);
    this.second ??= new Clone(this, 'second');
    this.second.sh(`git fetch -q; git switch -q -C ${branch} --track origin/${branch}`);
    return this.second;
  }

  /** The remote's `heads` or `tags`, by name. Nothing packs its refs, so no git process is needed. */
  readRemoteRefs(kind) {
    const folder = join(this.remote, 'refs', kind);
    return Object.fromEntries(readdirSync(folder).map((name) => [name, read(folder, name).trim()]));
  }
}
