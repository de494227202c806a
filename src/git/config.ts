/** Reads the user's git settings. */
import { getOrCreate } from '../text/collections';
import { askGit, git, runGit } from './run';

/** Every setting, by its name in git's spelling. A setting can have several values, and the last one counts. */
export type GitConfig = Map<string, string[]>;

export function readGitConfig(root: string): GitConfig {
  const settings: GitConfig = new Map();
  for (const entry of git(root, ['config', '--list', '-z']).split('\0')) {
    const [name = '', ...value] = entry.split('\n');
    getOrCreate(settings, name, () => []).push(entry.includes('\n') ? value.join('\n') : 'true');
  }
  return settings;
}

export function readSetting(root: string, name: string): string | undefined {
  return askGit(root, ['config', name]);
}

/** The shell command of the editor that `git commit` would open, or `undefined` if git knows of none. */
export function readEditorCommand(root: string): string | undefined {
  const { ok, output } = runGit(root, ['var', 'GIT_EDITOR']);
  return ok ? output.toString().trim() : undefined;
}

/** Whether a setting is on, in any of git's spellings of "true". Of `name`, only the last part may differ from git's spelling. */
export function readFlagSetting(root: string, name: string, config: GitConfig): boolean {
  const isSet = config.has(name.replace(/[^.]+$/, (lastPart) => lastPart.toLowerCase()));
  return isSet && askGit(root, ['config', '--type=bool', name]) === 'true';
}
