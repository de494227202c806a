import { partToContent } from '../../changelog/content';
import type { Layout } from '../../changelog/layout';
import { manifest, release, section } from '../examples';
import { inManifest } from '../helpers/violations';
import type { Rule } from '../rule';

const MESSAGE =
  'This package changed but its pending section did not, so the next release will not mention it. Run: rep132 add "what changed". For a change that needs no entry, put [skip changelog] in the commit message.';

function pendingEntriesAsJson(layout: Layout | undefined): string {
  return JSON.stringify(layout?.pending.flatMap(partToContent) ?? []);
}

export const entryRequired: Rule = {
  id: 'entry-required',
  severity: 'error',
  summary: 'A package that changed without a new entry (with --since and --require-entry)',
  reason:
    'The change would be missing from the next release notes. Add a bullet to the pending section. A new release section also counts as an entry. A commit that "rep132 generate" leaves out needs none, such as one with [skip changelog] in its message.',
  wrong: {
    'before/package.xml': manifest(),
    'before/CHANGELOG.rst': release(),
    'package.xml': manifest(),
    'CHANGELOG.rst': release(),
    'sonar.py': 'RATE = 40\n',
  },
  right: {
    'before/package.xml': manifest(),
    'before/CHANGELOG.rst': release(),
    'package.xml': manifest(),
    'CHANGELOG.rst': `${section('Forthcoming', '* Publish at 40 Hz')}\n${release()}`,
    'sonar.py': 'RATE = 40\n',
  },
  checkChangelog({ layout, change }) {
    if (!change?.needsEntry) return [];
    const { before } = change;
    const earlierVersions = new Set(before?.releases.map(({ heading }) => heading.version));
    if (layout.releases.some(({ heading }) => !earlierVersions.has(heading.version))) return [];
    const entries = pendingEntriesAsJson(layout);
    if (entries !== '[]' && entries !== pendingEntriesAsJson(before)) return [];
    return [{ line: layout.parts[0]?.title.textLine ?? 1, column: 1, message: MESSAGE, key: 'entry' }];
  },
  checkManifest: (context) =>
    context.change?.needsEntry && !context.hasChangelog ? [inManifest(context, context.name, MESSAGE)] : [],
};
