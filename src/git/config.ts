import { getOrCreate } from '../text/collections';
import { git } from './run';

/** Every setting, by its name in git's spelling. A setting can have several values, and the last one counts. */
export function readGitConfig(root: string): Map<string, string[]> {
  const settings = new Map<string, string[]>();
  for (const entry of git(root, ['config', '--list', '-z']).split('\0')) {
    const [name = '', ...value] = entry.split('\n');
    getOrCreate(settings, name, () => []).push(entry.includes('\n') ? value.join('\n') : 'true');
  }
  return settings;
}
