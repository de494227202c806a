/** The names of each command's options. The compiler refuses a list that lacks an option of its type. */
import type { DraftingOptions } from '../draft/load/changelogs';
import type { AddOptions } from './add';
import type { CheckCommandOptions } from './check';
import type { CommandOptions } from './command';
import type { GenerateOptions } from './generate';
import type { ImportOptions } from './import';
import type { PackagingCommandOptions } from './packaging-input';
import type { ParseOptions } from './parse';
import type { ReleaseOptions } from './release';
import type { RenderOptions } from './render';
import type { RpmCommandOptions } from './rpm';
import type { RulesOptions } from './rules';
import type { StatusOptions } from './status';
import type { TagOptions } from './tag';
import type { VerifyOptions } from './verify';
import type { VersionOptions } from './version';

export type OptionNames<Options> = Record<keyof Options, true>;

const COMMON: OptionNames<CommandOptions> = {
  env: true,
  confirm: true,
  onMessage: true,
  onProgress: true,
  onOutput: true,
};

const DRAFTING: OptionNames<Omit<DraftingOptions, 'since'>> = {
  onlyMerges: true,
  skipContributors: true,
  fullMessages: true,
  linkTemplate: true,
  exclude: true,
};

const PACKAGING: OptionNames<Omit<RpmCommandOptions, 'spec'>> = {
  ...COMMON,
  path: true,
  output: true,
  outputDir: true,
  name: true,
  rosDistro: true,
  increment: true,
  date: true,
  limit: true,
  maintainer: true,
  releaserHistory: true,
  template: true,
  strict: true,
  snapshot: true,
  generate: true,
  printContext: true,
};

export const ADD: OptionNames<AddOptions> = { ...COMMON, text: true, path: true, linkTemplate: true, dryRun: true };

export const CHECK: OptionNames<CheckCommandOptions> = {
  ...COMMON,
  paths: true,
  config: true,
  since: true,
  requireEntry: true,
  strict: true,
  fix: true,
  dryRun: true,
  confineTo: true,
};

export const DEBIAN: OptionNames<PackagingCommandOptions> = {
  ...PACKAGING,
  update: true,
  distribution: true,
  urgency: true,
  native: true,
};

export const GENERATE: OptionNames<GenerateOptions> = {
  ...COMMON,
  ...DRAFTING,
  path: true,
  all: true,
  since: true,
  printRoot: true,
  dryRun: true,
};

export const IMPORT: OptionNames<ImportOptions> = {
  ...COMMON,
  path: true,
  from: true,
  output: true,
  force: true,
  name: true,
};

export const PARSE: OptionNames<ParseOptions> = { ...COMMON, path: true };

export const RELEASE: OptionNames<ReleaseOptions> = {
  ...COMMON,
  ...DRAFTING,
  path: true,
  bump: true,
  version: true,
  date: true,
  tagPrefix: true,
  tagFormat: true,
  tagKind: true,
  tag: true,
  push: true,
  finish: true,
  commit: true,
  branch: true,
  generate: true,
  message: true,
  signoff: true,
  keepCompatibility: true,
  nonInteractive: true,
  dryRun: true,
};

export const RENDER: OptionNames<RenderOptions> = {
  ...COMMON,
  path: true,
  format: true,
  by: true,
  release: true,
  from: true,
  to: true,
  title: true,
  strict: true,
  template: true,
  printContext: true,
  output: true,
  onText: true,
};

export const RPM: OptionNames<RpmCommandOptions> = { ...PACKAGING, spec: true };

export const RULES: OptionNames<RulesOptions> = { ...COMMON, id: true };

export const STATUS: OptionNames<StatusOptions> = { ...COMMON, path: true, bump: true, exclude: true };

export const TAG: OptionNames<TagOptions> = {
  ...COMMON,
  path: true,
  bump: true,
  version: true,
  date: true,
  dryRun: true,
};

export const VERIFY: OptionNames<VerifyOptions> = { ...COMMON, ref: true, strict: true, config: true };

export const VERSION: OptionNames<VersionOptions> = {
  ...COMMON,
  snapshot: true,
  path: true,
  bump: true,
  version: true,
  dryRun: true,
};
