/** The options of `release`, and those that `generate`, `tag`, `version` and `status` share with it. */
import type { OptionTable } from './declared-options';

export const BUMP_OPTIONS = {
  bump: {
    flags: '--bump <part>',
    help: 'the part of the version to raise; auto chooses it from Conventional Commits (default: patch)',
    kind: 'string',
    choices: ['major', 'minor', 'patch', 'auto'],
  },
} satisfies OptionTable;

export const STAMP_OPTIONS = {
  ...BUMP_OPTIONS,
  version: {
    flags: '--version <X.Y.Z>',
    help: 'the new version, in place of --bump',
    kind: 'string',
    conflicts: ['bump'],
  },
  date: { flags: '--date <date>', help: 'the date of the release (default: today)', kind: 'string' },
} satisfies OptionTable;

export const SET_VERSION_OPTIONS = {
  bump: { ...BUMP_OPTIONS.bump, help: 'raise this part of the version; auto chooses it from Conventional Commits' },
  version: { ...STAMP_OPTIONS.version, help: 'set this version' },
  snapshot: {
    flags: '--snapshot',
    help: 'print the version that debian and rpm give to a snapshot',
    kind: 'boolean',
    conflicts: ['bump', 'version'],
  },
} satisfies OptionTable;

export const EXCLUDE_OPTIONS = {
  exclude: {
    flags: '--exclude <regex>',
    help: 'leave out commits whose subject matches; replaces the list in the config',
    kind: 'strings',
  },
} satisfies OptionTable;

export const STATUS_OPTIONS = {
  branches: {
    flags: '--branches',
    help: 'show one line for each release branch, local or fetched',
    kind: 'boolean',
    conflicts: ['all'],
  },
  ...BUMP_OPTIONS,
  ...EXCLUDE_OPTIONS,
} satisfies OptionTable;

export const LINK_OPTIONS = {
  linkTemplate: {
    flags: '--link-template <url>',
    help: 'link #12 to this URL, with 12 in place of {id}; PREFIX=URL links PREFIX12',
    kind: 'strings',
    canBeCancelled: true,
  },
} satisfies OptionTable;

export const DRAFTING_OPTIONS = {
  byPullRequest: {
    flags: '--by-pull-request',
    help: 'list the titles of pull requests, and the commits outside them',
    kind: 'boolean',
    canBeCancelled: true,
  },
  onlyMerges: {
    flags: '--only-merges',
    help: 'list only the titles of pull requests',
    kind: 'boolean',
    canBeCancelled: true,
  },
  fullMessages: {
    flags: '--full-messages',
    help: 'also copy the body of each commit message',
    kind: 'boolean',
    canBeCancelled: true,
  },
  skipContributors: {
    flags: '--skip-contributors',
    help: 'do not list the contributors',
    kind: 'boolean',
    canBeCancelled: true,
  },
  ...EXCLUDE_OPTIONS,
  ...LINK_OPTIONS,
} satisfies OptionTable;

const VERSION_OPTIONS = {
  ...STAMP_OPTIONS,
  keepCompatibility: {
    flags: '--keep-compatibility',
    help: 'keep the compatibility attribute of <version> in package.xml',
    kind: 'boolean',
  },
} satisfies OptionTable;

const STEP_OPTIONS = {
  generate: { flags: '--generate', help: 'first write entries for the new commits', kind: 'boolean' },
  edit: {
    flags: '-e, --edit',
    help: "open the entries in git's editor before the release",
    conflicts: ['finish', 'commit'],
  },
  push: { flags: '--no-push', help: 'commit and tag, but do not push', kind: 'booleanOnByDefault' },
  tag: { flags: '--no-tag', help: 'only commit, for a pull request', kind: 'booleanOnByDefault' },
  finish: {
    flags: '--finish',
    help: 'tag and push a release whose pull request is merged',
    kind: 'boolean',
    conflicts: ['tag', 'bump', 'version', 'date', 'generate'],
  },
} satisfies OptionTable;

const GIT_OPTIONS = {
  message: {
    flags: '-m, --message <text>',
    help: "the commit message, which can use {version} and {tag} (default: the tag's name)",
    kind: 'string',
  },
  signoff: {
    flags: '-s, --signoff',
    help: 'add Signed-off-by to the commit',
    kind: 'boolean',
    canBeCancelled: true,
  },
  tagPrefix: {
    flags: '-t, --tag-prefix <prefix>',
    help: "the text before the version in the tag's name (default: as in the last tag)",
    kind: 'string',
  },
  tagFormat: {
    flags: '--tag-format <form>',
    help: "the tag's name, which can use {version}, {package} and {branch}",
    kind: 'string',
    conflicts: ['tagPrefix'],
  },
  tagKind: {
    flags: '--tag-kind <kind>',
    help: 'the kind of tag (default: that of the last tag)',
    kind: 'string',
    choices: ['lightweight', 'annotated', 'signed'],
  },
  commit: {
    flags: '--commit <rev>',
    help: 'the commit to tag, if the release is already committed',
    kind: 'string',
    conflicts: ['tag'],
  },
  branch: { flags: '--branch <name>', help: 'the release branch, if it cannot be detected', kind: 'string' },
} satisfies OptionTable;

/** By their heading in the help. */
export const RELEASE_OPTION_GROUPS = {
  'Version:': VERSION_OPTIONS,
  'Steps:': STEP_OPTIONS,
  'Commit and tag:': GIT_OPTIONS,
  'Entries from commits:': DRAFTING_OPTIONS,
};

export const RELEASE_OPTIONS = { ...VERSION_OPTIONS, ...STEP_OPTIONS, ...GIT_OPTIONS, ...DRAFTING_OPTIONS };
