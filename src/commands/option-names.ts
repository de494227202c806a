/** The name and the kind of each command's options. */
import type { OptionKinds } from '../text/option-kinds';
import type { AddOptions } from './add';
import type { BloomOverlayOptions } from './bloom-overlay';
import type { CheckCommandOptions } from './check';
import type { CommandOptions } from './command';
import { listKinds } from './declared-options';
import type { GenerateOptions } from './generate';
import type { ImportOptions } from './import';
import type { PackagingCommandOptions } from './packaging-input';
import type { ParseOptions } from './parse';
import type { ReleaseOptions } from './release';
import {
  DRAFTING_OPTIONS,
  LINK_OPTIONS,
  RELEASE_OPTIONS,
  SET_VERSION_OPTIONS,
  STAMP_OPTIONS,
  STATUS_OPTIONS,
} from './release-options';
import type { RenderOptions } from './render';
import type { RpmCommandOptions } from './rpm';
import type { RulesOptions } from './rules';
import type { StatusOptions } from './status';
import type { TagOptions } from './tag';
import type { VerifyOptions } from './verify';
import type { VersionOptions } from './version';

const COMMON: OptionKinds<CommandOptions> = {
  env: 'object',
  confirm: 'function',
  onMessage: 'function',
  onProgress: 'function',
  onOutput: 'function',
};

const PACKAGING: OptionKinds<Omit<RpmCommandOptions, 'spec'>> = {
  ...COMMON,
  path: 'string',
  output: 'string',
  outputDir: 'string',
  name: 'string',
  rosDistro: 'string',
  increment: 'stringOrNumber',
  date: 'string',
  limit: 'number',
  maintainer: 'person',
  releaserHistory: 'string',
  template: 'string',
  strict: 'boolean',
  snapshot: 'boolean',
  generate: 'boolean',
  printContext: 'boolean',
};

export const ADD: OptionKinds<AddOptions> = {
  ...COMMON,
  text: 'requiredString',
  path: 'string',
  ...listKinds(LINK_OPTIONS),
  dryRun: 'boolean',
};

export const BLOOM_OVERLAY: OptionKinds<BloomOverlayOptions> = { ...COMMON, dir: 'requiredString', path: 'string' };

export const CHECK: OptionKinds<CheckCommandOptions> = {
  ...COMMON,
  paths: 'strings',
  config: 'string',
  since: 'string',
  requireEntry: 'boolean',
  strict: 'boolean',
  fix: 'boolean',
  dryRun: 'boolean',
  confineTo: 'string',
};

export const DEBIAN: OptionKinds<PackagingCommandOptions> = {
  ...PACKAGING,
  update: 'string',
  distribution: 'string',
  urgency: 'string',
  native: 'boolean',
};

export const GENERATE: OptionKinds<GenerateOptions> = {
  ...COMMON,
  ...listKinds(DRAFTING_OPTIONS),
  path: 'string',
  all: 'boolean',
  since: 'string',
  printRoot: 'boolean',
  dryRun: 'boolean',
};

export const IMPORT: OptionKinds<ImportOptions> = {
  ...COMMON,
  path: 'requiredString',
  from: 'string',
  output: 'string',
  force: 'boolean',
  name: 'string',
};

export const PARSE: OptionKinds<ParseOptions> = { ...COMMON, path: 'string' };

export const RELEASE: OptionKinds<ReleaseOptions> = {
  ...COMMON,
  ...listKinds(RELEASE_OPTIONS),
  path: 'string',
  nonInteractive: 'boolean',
  dryRun: 'boolean',
};

export const RENDER: OptionKinds<RenderOptions> = {
  ...COMMON,
  path: 'string',
  format: 'string',
  by: 'string',
  release: 'string',
  from: 'string',
  to: 'string',
  title: 'string',
  strict: 'boolean',
  template: 'string',
  printContext: 'boolean',
  output: 'string',
  onText: 'function',
};

export const RPM: OptionKinds<RpmCommandOptions> = { ...PACKAGING, spec: 'string' };

export const RULES: OptionKinds<RulesOptions> = { ...COMMON, id: 'string' };

export const STATUS: OptionKinds<StatusOptions> = { ...COMMON, ...listKinds(STATUS_OPTIONS), path: 'string' };

export const TAG: OptionKinds<TagOptions> = {
  ...COMMON,
  ...listKinds(STAMP_OPTIONS),
  path: 'string',
  dryRun: 'boolean',
};

export const VERIFY: OptionKinds<VerifyOptions> = { ...COMMON, ref: 'string', strict: 'boolean', config: 'string' };

export const VERSION: OptionKinds<VersionOptions> = {
  ...COMMON,
  ...listKinds(SET_VERSION_OPTIONS),
  path: 'string',
  dryRun: 'boolean',
};
