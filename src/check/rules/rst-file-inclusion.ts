import { release } from '../examples';
import { reportFaults } from '../helpers/violations';
import type { Rule } from '../rule';

export const rstFileInclusion: Rule = {
  id: 'rst-file-inclusion',
  severity: 'error',
  stopsAnyRelease: true,
  crashesBloom: true,
  summary: 'A directive that reads another file',
  reason:
    'The directive "include" reads a file, and so do "raw" and "csv-table" with ":file:" or ":url:". docutils looks for the file from the folder that bloom runs in. If the file is not there, bloom crashes. With docutils 0.23 or later, it goes on without that text.',
  wrong: release('.. include:: older.rst'),
  right: release('* First release'),
  checkChangelog: reportFaults('file-inclusion', ({ detail }) => ({
    message: `This "${detail}" reads another file, and bloom crashes, or leaves the text out, when it does not find that. Put the text in its place.`,
  })),
};
