import type { Rule } from './rule';
import { changelogMisnamed } from './rules/changelog-misnamed';
import { changelogMisplaced } from './rules/changelog-misplaced';
import { changelogMissing } from './rules/changelog-missing';
import { entryRequired } from './rules/entry-required';
import { maintainerCannotSign } from './rules/maintainer-cannot-sign';
import { manifestInvalid } from './rules/manifest-invalid';
import { packageDuplicate } from './rules/package-duplicate';
import { packageName } from './rules/package-name';
import { versionFileMismatch } from './rules/version-file-mismatch';
import { versionMismatch } from './rules/version-mismatch';

/** The rules on package.xml and the files around it. */
export const PACKAGE_RULES: readonly Rule[] = [
  changelogMissing,
  changelogMisnamed,
  changelogMisplaced,
  versionMismatch,
  versionFileMismatch,
  manifestInvalid,
  packageDuplicate,
  packageName,
  maintainerCannotSign,
  entryRequired,
];
