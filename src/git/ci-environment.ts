/** What git needs in a job. All of it goes through the environment, so no config file changes. */
import { statSync } from 'node:fs';
import { runInEnvironment } from '../host/environment';
import { realPath } from '../host/paths';
import { readSetting } from './config';
import { withSetting } from './user-settings';

const BOT = { name: 'github-actions[bot]', email: '41898282+github-actions[bot]@users.noreply.github.com' };

/** Runs the Action's own git commands. Nobody is there to answer a prompt. */
export function runWithoutPrompts<T>(env: NodeJS.ProcessEnv, work: () => T): T {
  return runInEnvironment({ cwd: realPath('.'), env: { ...env, GIT_TERMINAL_PROMPT: '0' } }, work);
}

/** In a container the step is root and the checkout is the runner's, which git refuses as "dubious ownership". */
export function withSafeDirectory(root: string, env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const safe = withSetting(withSetting(env, 'safe.directory', root), 'safe.directory', `${root}/*`);
  // git before 2.38, as in Ubuntu 22.04, takes no safe.directory from the environment. As root, it trusts this user.
  const { uid } = statSync(root);
  return process.geteuid?.() === 0 && uid !== 0 ? { ...safe, SUDO_UID: String(uid) } : safe;
}

/** A runner has no git identity, and a commit or a tag needs one. One that the workflow has set stays. */
export function withDefaultIdentity(root: string, env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const isSet = (key: string): boolean => !!runWithoutPrompts(env, () => readSetting(root, key));
  const named = isSet('user.name') ? env : withSetting(env, 'user.name', BOT.name);
  return isSet('user.email') || env.EMAIL ? named : withSetting(named, 'user.email', BOT.email);
}
