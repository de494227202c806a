import colors from 'picocolors';
import { unifiedDiff, type Rewrite } from '../text/diff';

/** The first two lines of a diff name the file. Below them, a line that starts with "---" is a removed underline. */
const HEADER_LINES = 2;

function colorLine(line: string, index: number, style: ReturnType<typeof colors.createColors>): string {
  if (index < HEADER_LINES) return style.bold(line);
  if (line.startsWith('@@')) return style.cyan(line);
  if (line.startsWith('+')) return style.green(line);
  return line.startsWith('-') ? style.red(line) : line;
}

/** The diffs of these files, one after another. With `color`, they have the colours that git uses. */
export function formatDiffs(files: Rewrite[], color: boolean): string {
  const diffs = files.map(unifiedDiff);
  if (!color) return diffs.join('');
  const style = colors.createColors(true);
  return diffs
    .map((diff) =>
      diff
        .split('\n')
        .map((line, index) => colorLine(line, index, style))
        .join('\n'),
    )
    .join('');
}
