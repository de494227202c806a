import { MAX_FILE_BYTES } from '../../text/limits';
import { manifest, packageWith } from '../examples';
import type { Rule } from '../rule';

/** This rule has no check function, because there is no parsed file to check. `reportUnreadableFile` reports it. */
export const unreadableFile: Rule = {
  id: 'unreadable-file',
  severity: 'error',
  summary: 'A changelog or package.xml that cannot be read',
  reason: `The file is binary or larger than ${MAX_FILE_BYTES / 2 ** 20} MiB. Or package.xml is broken XML, or has no name or no version X.Y.Z. rep132 still checks the other files.`,
  wrong: packageWith({ 'package.xml': manifest({ version: '1.0' }) }),
  right: packageWith(),
};
