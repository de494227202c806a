/** The one place that keeps the user's git settings from changing what we read, fetch or push. */

/** For each git command: the options that undo the settings named beside them. */
const OPTIONS_AGAINST_SETTINGS = {
  log: [
    '--root', // log.showRoot
    '--no-relative', // diff.relative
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
    '--no-renames', // diff.renames. A later -M turns them on again.
  ],
  status: [
    '--no-renames', // status.renames
    '--untracked-files=all', // status.showUntrackedFiles
  ],
  fetch: [
    '--no-tags', // remote.<name>.tagOpt
    '--recurse-submodules=no', // fetch.recurseSubmodules
  ],
  push: [
    '--no-follow-tags', // push.followTags, which would publish other tags along with ours
  ],
};

/** The start of a git command line: `command` with the options that make it behave the same for every user. */
export function ignoringUserSettings(command: keyof typeof OPTIONS_AGAINST_SETTINGS): string[] {
  return [command, ...OPTIONS_AGAINST_SETTINGS[command]];
}
