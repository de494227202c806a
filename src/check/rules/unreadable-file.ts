import { MAX_FILE_BYTES } from '../../text/limits';
import { manifest, packageWith } from '../examples';
import type { Rule } from '../rule';

/** This rule has no check function, because there is no parsed file to check. `reportUnreadableFile` reports it. */
export const unreadableFile: Rule = {
  id: 'unreadable-file',
  severity: 'error',
  summary: 'A changelog or manifest that cannot be read',
  reason: `The file is binary, larger than ${MAX_FILE_BYTES / 2 ** 20} MiB, or not a valid package.xml. The other files are still checked.`,
  wrong: packageWith({ 'package.xml': manifest({ version: '1.0' }) }),
  right: packageWith(),
};
