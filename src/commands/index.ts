/** The entry `rep132/commands`: one function for each command. None prints, prompts or exits. */
import { add as addCommand } from './add';
import { bloomOverlay as bloomOverlayCommand } from './bloom-overlay';
import { check as checkCommand } from './check';
import { debian as debianCommand } from './debian';
import { generate as generateCommand } from './generate';
import { importCommand } from './import';
import { forLibrary } from './library';
import * as OPTIONS from './option-names';
import { parse as parseCommand } from './parse';
import { release as releaseCommand } from './release';
import { render as renderCommand } from './render';
import { rpm as rpmCommand } from './rpm';
import { rules as rulesCommand } from './rules';
import { status as statusCommand } from './status';
import { tag as tagCommand } from './tag';
import { verify as verifyCommand } from './verify';
import { version as versionCommand } from './version';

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
export type { CommitStatus, PackageStatus, StatusOptions, StatusResult } from './status';
export type { TagOptions } from './tag';
export type { VerifyOptions, VerifyResult } from './verify';
export type { VersionOptions, VersionResult } from './version';

export const add: typeof addCommand = forLibrary(addCommand, OPTIONS.ADD);
export const bloomOverlay: typeof bloomOverlayCommand = forLibrary(bloomOverlayCommand, OPTIONS.BLOOM_OVERLAY);
export const check: typeof checkCommand = forLibrary(checkCommand, OPTIONS.CHECK);
export const debian: typeof debianCommand = forLibrary(debianCommand, OPTIONS.DEBIAN);
export const generate: typeof generateCommand = forLibrary(generateCommand, OPTIONS.GENERATE);
export const parse: typeof parseCommand = forLibrary(parseCommand, OPTIONS.PARSE);
export const release: typeof releaseCommand = forLibrary(releaseCommand, OPTIONS.RELEASE);
export const render: typeof renderCommand = forLibrary(renderCommand, OPTIONS.RENDER);
export const rpm: typeof rpmCommand = forLibrary(rpmCommand, OPTIONS.RPM);
export const rules: typeof rulesCommand = forLibrary(rulesCommand, OPTIONS.RULES);
export const status: typeof statusCommand = forLibrary(statusCommand, OPTIONS.STATUS);
export const tag: typeof tagCommand = forLibrary(tagCommand, OPTIONS.TAG);
export const verify: typeof verifyCommand = forLibrary(verifyCommand, OPTIONS.VERIFY);
export const version: typeof versionCommand = forLibrary(versionCommand, OPTIONS.VERSION);

// A constant cannot be named with a keyword.
const importForLibrary: typeof importCommand = forLibrary(importCommand, OPTIONS.IMPORT);
export { importForLibrary as import };
