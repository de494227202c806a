import { DAY, mailDate } from '../../changelog/timestamp';
import { compareVersions } from '../../changelog/version';
import { insertAbove, insertBelow } from '../../rst/edits';
import { readSource } from '../../rst/source';
import { applyEdits, type Edit } from '../../text/edit';
import { InputError } from '../../text/errors';
import { debianText, type DebianContext } from './debian';
import { splitVersion, storedEntries } from './debian-file';
import { lacking, trimmedLines, numbersOf, type UpdateOptions } from './update';

/** Adds the entries that a debian/changelog lacks, each in its place by version. Its other bytes stay. */
export function updateDebian(existing: string, context: DebianContext, { template, onWarning }: UpdateOptions): string {
  if (existing.trim() === '') return debianText(context, template);
  const source = readSource(existing);
  const stored = storedEntries(source);
  const [top] = stored;
  if (!top)
    throw new InputError(
      'this is not a debian/changelog: no line has the form "name (version) distribution; urgency=…". Check the path.',
      { line: 1 },
    );
  if (top.source !== context.source) {
    onWarning?.({
      message: `the entries here are for ${top.source}, and the new ones for ${context.source}. Check --ros-distro and --name.`,
      line: top.line,
    });
  }

  const { epoch } = splitVersion(top.version);
  let at = 0;
  const edits = lacking(
    context.entries,
    stored.map(({ version }) => version),
  ).map((entry): Edit => {
    while (at < stored.length && compareVersions(numbersOf(stored[at]?.version ?? ''), entry.upstreamVersion) > 0) at++;
    const below = stored[at];
    // Stay later than the entry below, if that is of the same day or the same release.
    const after = below?.timestamp?.epoch ?? 0;
    const crowded =
      entry.epoch <= after && (after - entry.epoch < DAY || numbersOf(below?.version ?? '') === entry.upstreamVersion);
    const date = crowded ? mailDate({ ...entry, epoch: after + 1 }) : entry.date;
    const version = (at === 0 ? epoch : splitVersion(below?.version ?? '').epoch) + entry.version;
    const lines = trimmedLines(debianText({ ...context, entries: [{ ...entry, version, date }] }, template));
    return below
      ? insertAbove(source, below.line, [...lines, ''])
      : insertBelow(source, stored.at(-1)?.endLine ?? 1, ['', ...lines]);
  });
  return applyEdits(existing, edits);
}
