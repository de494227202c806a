import type { Rule } from './rule';
import { brokenLink } from './rules/broken-link';
import { changelogMisnamed } from './rules/changelog-misnamed';
import { changelogMisplaced } from './rules/changelog-misplaced';
import { changelogMissing } from './rules/changelog-missing';
import { conflictMarker } from './rules/conflict-marker';
import { controlCharacter } from './rules/control-character';
import { dateAmbiguous } from './rules/date-ambiguous';
import { dateImpossible } from './rules/date-impossible';
import { dateInFuture } from './rules/date-in-future';
import { dateMissing } from './rules/date-missing';
import { dateNotIso } from './rules/date-not-iso';
import { dateOverflow } from './rules/date-overflow';
import { dateUnreadable } from './rules/date-unreadable';
import { entryRequired } from './rules/entry-required';
import { fileEncoding } from './rules/file-encoding';
import { headingNearMiss } from './rules/heading-near-miss';
import { headingNotATitle } from './rules/heading-not-a-title';
import { invisibleCharacter } from './rules/invisible-character';
import { limitExceeded } from './rules/limit-exceeded';
import { maintainerCannotSign } from './rules/maintainer-cannot-sign';
import { manifestInvalid } from './rules/manifest-invalid';
import { noBlockQuote } from './rules/no-block-quote';
import { noDefinitionList } from './rules/no-definition-list';
import { noDoctestBlock } from './rules/no-doctest-block';
import { noFieldList } from './rules/no-field-list';
import { noLineBlock } from './rules/no-line-block';
import { noLiteralBlock } from './rules/no-literal-block';
import { noOptionList } from './rules/no-option-list';
import { noSubsection } from './rules/no-subsection';
import { noTable } from './rules/no-table';
import { nonBreakingSpace } from './rules/non-breaking-space';
import { packageDuplicate } from './rules/package-duplicate';
import { packageName } from './rules/package-name';
import { pendingDuplicate } from './rules/pending-duplicate';
import { pendingNotFirst } from './rules/pending-not-first';
import { releasedSectionEdited } from './rules/released-section-edited';
import { releasesMissing } from './rules/releases-missing';
import { rstDuplicateTarget } from './rules/rst-duplicate-target';
import { rstFileInclusion } from './rules/rst-file-inclusion';
import { rstLongLine } from './rules/rst-long-line';
import { rstMalformedMarkup } from './rules/rst-malformed-markup';
import { rstMalformedTitle } from './rules/rst-malformed-title';
import { rstMisplacedTitle } from './rules/rst-misplaced-title';
import { rstMisplacedTransition } from './rules/rst-misplaced-transition';
import { rstMissingLiteralBlock } from './rules/rst-missing-literal-block';
import { rstShortUnderline } from './rules/rst-short-underline';
import { rstUnclosedMarkup } from './rules/rst-unclosed-markup';
import { rstUndefinedSubstitution } from './rules/rst-undefined-substitution';
import { rstUnexpectedIndent } from './rules/rst-unexpected-indent';
import { rstUnexpectedUnindent } from './rules/rst-unexpected-unindent';
import { rstUnknownDirective } from './rules/rst-unknown-directive';
import { rstUnknownRole } from './rules/rst-unknown-role';
import { rstUnknownTarget } from './rules/rst-unknown-target';
import { sectionNumbering } from './rules/section-numbering';
import { sectionSkipped } from './rules/section-skipped';
import { subBulletSpacing } from './rules/sub-bullet-spacing';
import { textDropped } from './rules/text-dropped';
import { titleMismatch } from './rules/title-mismatch';
import { unknownRule } from './rules/unknown-rule';
import { unreadableFile } from './rules/unreadable-file';
import { versionAhead } from './rules/version-ahead';
import { versionDuplicate } from './rules/version-duplicate';
import { versionFileMismatch } from './rules/version-file-mismatch';
import { versionGap } from './rules/version-gap';
import { versionMismatch } from './rules/version-mismatch';
import { versionMissing } from './rules/version-missing';
import { versionOrder } from './rules/version-order';

/** All rules. Within one stage of `--fix`, their fixes are tried in this order. */
export const RULES: readonly Rule[] = [
  nonBreakingSpace,
  headingNotATitle,
  headingNearMiss,
  sectionSkipped,
  releasesMissing,
  rstShortUnderline,
  rstMisplacedTitle,
  rstMissingLiteralBlock,
  subBulletSpacing,
  noFieldList,
  noOptionList,
  noLineBlock,
  noDoctestBlock,
  noLiteralBlock,
  noTable,
  noBlockQuote,
  noDefinitionList,
  rstUnexpectedIndent,
  rstUnexpectedUnindent,
  noSubsection,
  textDropped,
  brokenLink,
  rstUnclosedMarkup,
  rstUnknownTarget,
  rstUndefinedSubstitution,
  rstDuplicateTarget,
  rstMalformedTitle,
  rstMisplacedTransition,
  rstUnknownDirective,
  rstFileInclusion,
  rstUnknownRole,
  rstMalformedMarkup,
  rstLongLine,
  sectionNumbering,
  limitExceeded,
  dateImpossible,
  dateOverflow,
  dateAmbiguous,
  dateUnreadable,
  dateNotIso,
  dateInFuture,
  dateMissing,
  versionDuplicate,
  versionOrder,
  versionGap,
  pendingNotFirst,
  pendingDuplicate,
  conflictMarker,
  fileEncoding,
  invisibleCharacter,
  controlCharacter,
  unreadableFile,
  unknownRule,
  versionAhead,
  versionMissing,
  titleMismatch,
  releasedSectionEdited,
  // The rules for package.xml and the files around it.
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

export const RULE_IDS: readonly string[] = RULES.map(({ id }) => id);

const RULES_BY_ID = new Map(RULES.map((rule) => [rule.id, rule]));

export function ruleById(id: string): Rule | undefined {
  return RULES_BY_ID.get(id);
}
