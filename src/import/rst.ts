/** RST and Markdown share bullets and underlined titles, so the Markdown reader would take RST and garble its links. */
import { CHANGELOG_NAME } from '../manifest/file-names';
import { InputError } from '../text/errors';
import { splitLines } from '../text/strings';

const MARKDOWN_RELEASE = /^#{1,6} .{0,200}\d\.\d/;
/** A line of carets, a directive, a link target, the end of a link, or a role such as :class:`Sonar`. */
const RST_MARKUP = /^\^{4,}$|^\.\. (?:[\w-]+::|_[^:]+:)|>`__?(?!\w)|(?:^|\s):[a-z]+:`/;

/** Markdown underlines only with "=" and "-". It would take a line of tildes for the start of a code block. */
function isRstUnderline(row: string, above = ''): boolean {
  return /^([~+#"'])\1{3,}$/.test(row) && /^\w/.test(above) && row.length >= above.length;
}

/** Throws if a text that would be read as Markdown is RST. Its file name counts, if there is one. */
export function refuseRst(text: string, file = ''): void {
  const rows = splitLines(text).map((row) => row.trimEnd());
  if (rows.some((row) => MARKDOWN_RELEASE.test(row))) return;
  if (!/\.rst$/i.test(file) && !rows.some((row, index) => RST_MARKUP.test(row) || isRstUnderline(row, rows[index - 1])))
    return;
  const steps =
    file.split(/[/\\]/).at(-1) === CHANGELOG_NAME
      ? `Run "rep132 check --fix ${file}"`
      : `Save it as ${CHANGELOG_NAME} beside package.xml, and run "rep132 check --fix" there`;
  throw new InputError(
    `this is RST already, so it needs no import. ${steps}. If it is Markdown, give --from markdown.`,
  );
}
