import type { Rule } from './rule';
import { changelogMisnamed } from './rules/changelog-misnamed';
import { changelogMissing } from './rules/changelog-missing';
import { entryRequired } from './rules/entry-required';
import { maintainerCannotSign } from './rules/maintainer-cannot-sign';
import { packageName } from './rules/package-name';
import { versionMismatch } from './rules/version-mismatch';

/** The rules on package.xml and the files around it. */
export const PACKAGE_RULES: readonly Rule[] = [
  changelogMissing,
  changelogMisnamed,
  versionMismatch,
  packageName,
  maintainerCannotSign,
  entryRequired,
];
