import type { Rule } from './rule';

/** The findings that only `rep132 verify` makes, since they are about a tag. release/verify.ts looks for them. */
export const TAG_RULES: Pick<Rule, 'id' | 'severity' | 'summary' | 'reason'>[] = [
  {
    id: 'tag-version-mismatch',
    severity: 'error',
    summary: 'A tag whose name does not have the version of its packages',
    reason: 'bloom looks for the tag by the version in package.xml, and gives the packages that version.',
  },
  {
    id: 'pending-in-tag',
    severity: 'warning',
    summary: 'Entries in the pending section of a tag',
    reason: 'bloom skips the pending section, so its changes are shipped and its entries are not.',
  },
  {
    id: 'build-type-unknown',
    severity: 'warning',
    summary: 'A build type that bloom has no template for',
    reason: 'bloom crashes on the package. A newer bloom may know more build types.',
  },
  {
    id: 'changelog-not-exported',
    severity: 'warning',
    summary: 'A changelog with the attribute export-ignore',
    reason: 'bloom reads "git archive" of the tag, which lacks the file, so no entry is shipped.',
  },
  {
    id: 'commit-unlisted',
    severity: 'info',
    summary: 'A commit in a tag that no section lists',
    reason: 'Users get the change, and the changelog does not tell them.',
  },
];
