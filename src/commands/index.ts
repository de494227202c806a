/** The entry `rep132/commands`: one function for each command. None prints, prompts or exits. */
import { add as addUnchecked } from './add';
import { bloomOverlay as bloomOverlayUnchecked } from './bloom-overlay';
import { check as checkUnchecked } from './check';
import { debian as debianUnchecked } from './debian';
import { generate as generateUnchecked } from './generate';
import { importCommand } from './import';
import { forLibrary } from './library';
import * as OPTIONS from './option-names';
import { parse as parseUnchecked } from './parse';
import { release as releaseUnchecked } from './release';
import { render as renderUnchecked } from './render';
import { rpm as rpmUnchecked } from './rpm';
import { rules as rulesUnchecked } from './rules';
import { status as statusUnchecked } from './status';
import { tag as tagUnchecked } from './tag';
import { verify as verifyUnchecked } from './verify';
import { version as versionUnchecked } from './version';

export type { AddOptions } from './add';
export type { BloomOverlayOptions } from './bloom-overlay';
export type { CheckCommandOptions, CheckResult } from './check';
export type { CommandOptions, CommandResult, PlanResult } from './command';
export type { GenerateOptions, GenerateResult } from './generate';
export type { ImportOptions } from './import';
export type { TextResult } from './output';
export type { PackagingCommandOptions } from './packaging-input';
export type { ParseOptions, ParseResult } from './parse';
export type { ReleaseOptions } from './release';
export type { RenderOptions } from './render';
export type { RpmCommandOptions } from './rpm';
export type { RulesOptions } from './rules';
export type { BranchStatus, CommitStatus, PackageStatus, StatusOptions, StatusResult } from './status';
export type { TagOptions } from './tag';
export type { VerifyOptions, VerifyResult } from './verify';
export type { VersionOptions, VersionResult } from './version';

export const add: typeof addUnchecked = forLibrary(addUnchecked, OPTIONS.ADD);
export const bloomOverlay: typeof bloomOverlayUnchecked = forLibrary(bloomOverlayUnchecked, OPTIONS.BLOOM_OVERLAY);
export const check: typeof checkUnchecked = forLibrary(checkUnchecked, OPTIONS.CHECK);
export const debian: typeof debianUnchecked = forLibrary(debianUnchecked, OPTIONS.DEBIAN);
export const generate: typeof generateUnchecked = forLibrary(generateUnchecked, OPTIONS.GENERATE);
export const parse: typeof parseUnchecked = forLibrary(parseUnchecked, OPTIONS.PARSE);
export const release: typeof releaseUnchecked = forLibrary(releaseUnchecked, OPTIONS.RELEASE);
export const render: typeof renderUnchecked = forLibrary(renderUnchecked, OPTIONS.RENDER);
export const rpm: typeof rpmUnchecked = forLibrary(rpmUnchecked, OPTIONS.RPM);
export const rules: typeof rulesUnchecked = forLibrary(rulesUnchecked, OPTIONS.RULES);
export const status: typeof statusUnchecked = forLibrary(statusUnchecked, OPTIONS.STATUS);
export const tag: typeof tagUnchecked = forLibrary(tagUnchecked, OPTIONS.TAG);
export const verify: typeof verifyUnchecked = forLibrary(verifyUnchecked, OPTIONS.VERIFY);
export const version: typeof versionUnchecked = forLibrary(versionUnchecked, OPTIONS.VERSION);

// A constant cannot be named with a keyword.
const importForLibrary: typeof importCommand = forLibrary(importCommand, OPTIONS.IMPORT);
export { importForLibrary as import };
