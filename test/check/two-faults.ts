/** Files in which one section has two faults, each of which `--fix` can fix alone. */
import fc from 'fast-check';
import { release, section } from '../support/files';

const HEADING = '1.1.0 (2024-03-21)';

// prettier-ignore
const TITLES = [
  '[1.1.0] - 2024-03-21', 'v1.1.0 (2024-03-21)', 'Version 1.1.0 (21 March 2024)', '1.1.0  (2024-03-21)', '1.1.0 (21-03-2024)',
  '1.1.0 (Thurs 21 Mar 2024)', '2024-03-21 (1.1.0)',
];
const PENDING_TITLES = ['Unreleased', '[Unreleased]', 'Pending Release', 'Upcoming changes'];

/** T is the title, U its underline, and S an underline that is too short. */
const SHAPES = ['T\nS', '## T', 'T', ' T\nU', '  T\n  U'];

// prettier-ignore
const BODIES = [
  '\nAdded\n~~~~~\n\n* Count', '\nFixed\n~~~~~\n* Tune\n\nRemoved\n~~~~~~~\n* Drop', '\nChanged\n~~~~\n* Turn',
  '* Pass *args', '* Reset gain_ now', '* Print |x| too', '* Use std::', '* :bug: Stop', '* --rate  is new', '* | bar', '* >>> prompt',
  '* One\n * Sub', '* Two\n  * Sub', '* Three\n    * Sub', '* Four\ngoes on', '* Five\n    goes on', '* Six\n  and\n    more',
  '*\u00a0Seven', '* Squash\n  ---------', '* See [docs](https://example.org/a)', '* PR`#7 <https://example.org/7>`_',
  '* `#8 <https://example.org/8>`_ `#8 <https://example.org/9>`_',
];

const FAULTS = [
  ...TITLES.map((title) => ({ title })),
  ...PENDING_TITLES.map((title) => ({ title, heading: 'Forthcoming' })),
  ...SHAPES.map((shape) => ({ shape })),
  ...BODIES.map((body) => ({ body })),
];

function buildFile(first, second, top, hasNewer) {
  const { title = HEADING, heading = HEADING, shape = 'T\nU' } = { ...first, ...second };
  const parts = { T: title, U: '-'.repeat(title.length), S: '-----' };
  const entries = [first, second].flatMap(({ body }) => body ?? []).join('\n') || '* Start';
  const newer = hasNewer && heading === HEADING ? `${section('1.2.0 (2024-04-01)', '* New')}\n` : '';
  const faulty = `${shape.replace(/[TUS]/g, (name) => parts[name])}\n${entries}\n`;
  return { text: `${top}${newer}${faulty}\n${release('* First')}`, entries, heading };
}

const anyFault = fc.constantFrom(...FAULTS);
const anyTop = fc.constantFrom('', 'Changelog\n=========\n\n');

/** The file, the text of the faulty section, and the heading that it must end with. */
export const fileWithTwoFaults = fc
  .tuple(anyFault, anyFault, anyTop, fc.boolean())
  .filter(([first, second]) => first !== second && !(first.title && second.title))
  .map((choices) => buildFile(...choices));
