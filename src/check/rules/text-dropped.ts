/**
 * From the top level of a release, catkin_pkg takes only paragraphs and lists. Inside a bullet it takes all text, but
 * it looks for links only in paragraphs and in further bullets. A test compares this rule with the real catkin_pkg.
 */
import type { Block, Directive, Inline, Paragraph } from '../../rst/tree';
import { walk } from '../../rst/walk';
import { quote } from '../../text/strings';
import { release } from '../examples';
import type { ChangelogContext, Rule, Violation } from '../rule';

const IMAGES = ['image', 'figure'];

/** bloom drops these even inside a bullet. docutils allows a topic or a sidebar only at the top level. */
const ALWAYS_DROPPED = [...IMAGES, 'topic', 'sidebar'];

/** Where a block stands: at the top level, in a bullet, or in a block of which bloom takes only the plain text. */
type Place = 'top' | 'bullet' | 'flattened';

function hasAddress(inline: Inline): boolean {
  if (inline.type === 'substitution') return !!inline.link?.url || !!inline.replacement?.some(hasAddress);
  return inline.type === 'link' && !!inline.url && inline.url !== inline.value;
}

const WITHOUT_OWN_TEXT: Block['type'][] = ['comment', 'definition', 'directive', 'list'];

function holdsText({ children }: Directive): boolean {
  let hasText = false;
  walk(children, ({ type }) => (hasText ||= !WITHOUT_OWN_TEXT.includes(type)));
  return hasText;
}

function describeLostLink({ inlines }: Paragraph, place: Place): string | undefined {
  if (place === 'flattened')
    return inlines.some(hasAddress)
      ? 'bloom drops the address of a link in a nested numbered list, or in a directive. Write the text as a plain bullet.'
      : undefined;
  return inlines.some((inline) => inline.type === 'substitution' && inline.link?.url)
    ? 'bloom drops the text of a link such as "|name|_". Write "`text <address>`_".'
    : undefined;
}

function describeLostDirective({ name, label }: Directive): string {
  if (name === undefined) return `bloom drops the footnote ${label} from the release. Write its text as a bullet.`;
  if (IMAGES.includes(name)) return 'bloom drops this image from the release. Write a link to it in a bullet.';
  return `bloom drops this ${quote(name)} from the release. Write its text as a bullet.`;
}

/** `faultyLines` has the directives that another rule reports. */
function checkBlock(block: Block, place: Place, faultyLines: Set<number>): Violation[] {
  const { line, column } = block;
  const checkInside = (blocks: Block[], inner: Place): Violation[] =>
    blocks.flatMap((each) => checkBlock(each, inner, faultyLines));
  if (block.type === 'paragraph') {
    const message = describeLostLink(block, place);
    return message ? [{ line, column, message }] : [];
  }
  if (block.type === 'list') {
    const isFlattened = place === 'flattened' || (place === 'bullet' && block.ordered);
    return block.items.flatMap(({ children }) => checkInside(children, isFlattened ? 'flattened' : 'bullet'));
  }
  if (block.type !== 'directive' || !holdsText(block)) return [];
  if (block.makes || block.name === 'table' || faultyLines.has(line)) return [];
  // docutils puts the content of "class" in the place of the directive.
  if (block.name === 'class') return checkInside(block.children, place);
  if (place === 'top' || ALWAYS_DROPPED.includes(block.name ?? ''))
    return [{ line, column, message: describeLostDirective(block) }];
  return checkInside(block.children, 'flattened');
}

function checkReleases(context: ChangelogContext): Violation[] {
  const { layout, source, blocksOfType, faultsOfKind, hasNestedNumberedList } = context;
  if (blocksOfType('directive').length === 0 && !hasNestedNumberedList && !source.text.includes('|_')) return [];
  const faults = [...faultsOfKind('unknown-directive'), ...faultsOfKind('malformed-markup')];
  const faultyLines = new Set(faults.map(({ line }) => line));
  return layout.parts.flatMap(({ blocks }) => blocks.flatMap((block) => checkBlock(block, 'top', faultyLines)));
}

export const textDropped: Rule = {
  id: 'text-dropped',
  severity: 'warning',
  isAllowedInRelease: true,
  summary: 'A note, footnote, image or link that bloom drops',
  reason:
    'REP 132 allows these, and rep132 keeps them. But bloom takes only paragraphs and lists from a release. bloom also drops the address of a link in a nested numbered list. "rep132 release" only warns, unless the config makes this rule an error.',
  wrong: release('* First release', '', '.. warning:: Needs firmware 9.'),
  right: release('* First release', '* Warning: Needs firmware 9.'),
  checkChangelog: checkReleases,
};
