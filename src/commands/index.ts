/** The entry `rep132/commands`: one function for each command. None prints, prompts or exits. */
export { add, type AddOptions } from './add';
export { check, type CheckCommandOptions, type CheckResult } from './check';
export type { CommandOptions, CommandResult, PlanResult } from './command';
export { debian } from './debian';
export { generate, type GenerateOptions, type GenerateResult } from './generate';
export { importCommand as import, type ImportOptions } from './import';
export type { TextResult } from './output';
export type { PackagingCommandOptions } from './packaging';
export { parse, type ParseOptions, type ParseResult } from './parse';
export { release, type ReleaseOptions } from './release';
export { render, type RenderOptions } from './render';
export { rpm, type RpmCommandOptions } from './rpm';
export { rules, type RulesOptions } from './rules';
export { status, type CommitStatus, type PackageStatus, type StatusOptions, type StatusResult } from './status';
export { tag, type TagOptions } from './tag';
export { verify, type VerifyOptions, type VerifyResult } from './verify';
