import { release } from '../examples';
import type { Rule } from '../rule';

export const conflictMarker: Rule = {
  id: 'conflict-marker',
  severity: 'error',
  caveatFor: 'all',
  stopsAnyRelease: true,
  stopsFixes: true,
  summary: 'A git conflict marker',
  reason:
    'The merge is not finished, and the markers would end up in the package. --fix changes nothing in such a file.',
  wrong: release('<<<<<<< HEAD', '* Add a sonar driver', '=======', '* Fix the drift', '>>>>>>> fix'),
  right: release('* Add a sonar driver', '* Fix the drift'),
  checkChangelog({ source }) {
    if (!/<<<<<<< |>>>>>>> /.test(source.text)) return [];
    const message = 'This is a git conflict marker, and it would end up in the package. Finish the merge.';
    return source.rows.flatMap((row, index) =>
      /^(?:<{7}|>{7}|\|{7}) \S/.test(row) ? [{ line: index + 1, column: 1, message }] : [],
    );
  },
};
