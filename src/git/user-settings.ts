/** The one place that keeps the user's git settings from changing what we read, fetch or push. */
import { environmentVariables } from '../host/environment';
import { absolute, makeUpwardSearch } from '../host/paths';

/**
 * For each git command: the options that undo the settings named beside them. `diff.relative` needs none, since git
 * runs in the root.
 */
const OPTIONS_AGAINST_SETTINGS = {
  log: [
    '--root', // log.showRoot
    '--no-follow', // log.follow
    '--no-notes', // notes.displayRef
    '--ignore-submodules=none', // diff.ignoreSubmodules
    '--no-abbrev', // core.abbrev
    '--no-renames', // diff.renames
    '--no-color', // color.ui
    '--no-show-signature', // log.showSignature
    '--encoding=UTF-8', // i18n.logOutputEncoding
  ],
  diff: [
    '--no-ext-diff', // diff.external
    '--ignore-submodules=dirty', // diff.ignoreSubmodules
    '--no-renames', // diff.renames. A later -M turns them on again.
  ],
  status: [
    '--no-renames', // status.renames
    '--untracked-files=all', // status.showUntrackedFiles
  ],
  fetch: [
    '--no-tags', // remote.<name>.tagOpt
    '--no-prune', // fetch.prune and fetch.pruneTags
    '--recurse-submodules=no', // fetch.recurseSubmodules
  ],
  push: [
    '--no-follow-tags', // push.followTags, which would publish other tags along with ours
  ],
};

type Command = keyof typeof OPTIONS_AGAINST_SETTINGS;

/** The settings for which git 2.25 has no option. A git that does not know a setting ignores it. */
const OWN_SETTINGS: Partial<Record<Command, string>> = {
  log: 'log.diffMerges=separate',
  diff: 'diff.autoRefreshIndex=true',
};

/** The start of a git command line: `command` with the options that make it behave the same for every user. */
export function ignoringUserSettings(command: Command): string[] {
  const setting = OWN_SETTINGS[command];
  return [...(setting ? ['-c', setting] : []), command, ...OPTIONS_AGAINST_SETTINGS[command]];
}

/** Passes a setting on as `git -c` does, in the quotes of a shell. git before 2.31 ignores GIT_CONFIG_COUNT. */
export function withSetting(env: NodeJS.ProcessEnv, key: string, value: string): NodeJS.ProcessEnv {
  const setting = `'${key}=${value.replaceAll("'", "'\\''")}'`;
  return { ...env, GIT_CONFIG_PARAMETERS: [env.GIT_CONFIG_PARAMETERS, setting].filter(Boolean).join(' ') };
}

/** These change how git reads the paths that we give it. */
const PATHSPEC_VARIABLES = [
  'GIT_GLOB_PATHSPECS',
  'GIT_NOGLOB_PATHSPECS',
  'GIT_ICASE_PATHSPECS',
  'GIT_LITERAL_PATHSPECS',
];

/**
 * The variables for a git that runs in `folder`. A hook or an alias in a linked work tree gets GIT_DIR, and with that git
 * takes any folder for the root. So it is left out where git can find the repository by itself.
 */
export function gitVariables(folder: string): NodeJS.ProcessEnv {
  const variables = { ...environmentVariables() };
  for (const name of PATHSPEC_VARIABLES) delete variables[name];
  if (variables.GIT_DIR && !variables.GIT_WORK_TREE && makeUpwardSearch('.git')(folder)) delete variables.GIT_DIR;
  // git runs in another folder than the user did, so a relative path would lead elsewhere.
  for (const name of ['GIT_DIR', 'GIT_WORK_TREE']) {
    const path = variables[name];
    if (path) variables[name] = absolute(path);
  }
  return variables;
}
