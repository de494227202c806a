/**
 * Lets the user edit the sections of a release. The edits are saved in the changelogs as soon as the editor closes, so
 * they are safe however the command ends. Edits that cannot be saved there stay in the file that the editor had.
 */
import { posix } from 'node:path';
import type { Checkout } from '../git/checkout';
import { readEditorCommand } from '../git/config';
import { applyChanges, findEditedFiles } from '../host/changes';
import { createEditFile, removeEditFile, runEditor } from '../host/editor';
import { displayPath, exists } from '../host/paths';
import { readIfPresent } from '../host/read';
import type { Reporter } from '../host/reporter';
import { inFile, InputError, RunError, tryOrError, UserError } from '../text/errors';
import { formatEditFile, parseEditFile, type EditableSection } from '../release/edit-file';

interface EditRequest {
  version: string;
  sections: EditableSection[];
  /** The errors of the last check, to show in the editor. */
  problems: string[];
  /** Shows why the edits cannot be saved, and returns whether the user wants the editor again. */
  offerToFix: (error: UserError, whereEditsAre: string) => boolean;
}

interface EditResult {
  /** The file that the editor had. It is deleted. */
  editPath: string;
  /** The changelogs that were written. */
  savedPaths: string[];
  /** The user has deleted all text, which cancels the release. */
  isCancelled: boolean;
  /** It is set if the editor has failed. What the user had saved until then is in the changelogs all the same. */
  failure: string | undefined;
}

function requireEditor(root: string): string {
  const editor = readEditorCommand(root);
  if (editor) return editor;
  throw new RunError('git knows of no editor. Choose one, for example with "git config --global core.editor nano".');
}

/** A file that an earlier run has left holds edits of the user, so it is never overwritten. */
function findFreePath(gitFolder: string, reporter: Reporter): string {
  for (let number = 1; ; number++) {
    const path = displayPath(posix.join(gitFolder, `REP132_EDIT${number > 1 ? `_${number}` : ''}.rst`));
    if (!exists(path)) return path;
    reporter.warn(path, { message: 'this file has your edits of an earlier run. Copy what you need, then delete it.' });
  }
}

function saveEdits(path: string, sections: EditableSection[]): Pick<EditResult, 'savedPaths' | 'isCancelled'> {
  const text = readIfPresent(path)?.text ?? '';
  if (text.trim() === '') return { savedPaths: [], isCancelled: true };
  const changes = inFile(path, () => parseEditFile(text, sections));
  const [file] = findEditedFiles(changes);
  if (file !== undefined)
    throw new RunError('this file changed while the editor was open, so it is not overwritten.', { file });
  applyChanges(changes);
  return { savedPaths: changes.map((change) => change.path), isCancelled: false };
}

/** An editor such as `code` returns at once unless it is told to wait, and the user then saves the file later. */
export function requireNoLateEdits(editPath: string): void {
  if (!exists(editPath)) return;
  throw new RunError(
    'nothing was released, since this file was saved after the editor had returned. Make the editor wait, as in "git config --global core.editor \'code --wait\'". Then run the same command with --edit, and copy your edits from this file.',
    { file: editPath },
  );
}

export function editSections(checkout: Checkout, request: EditRequest, reporter: Reporter): EditResult {
  const { version, sections, problems } = request;
  const editor = requireEditor(checkout.root);
  const path = findFreePath(checkout.gitFolder, reporter);
  const whereEditsAre = `Your edits are in ${path}. To go on later, run the same command with --edit, and copy them from there.`;
  createEditFile(path, formatEditFile(version, sections, problems));
  for (;;) {
    reporter.note(`Waiting for your editor to close ${path}.`);
    const failure = runEditor(editor, checkout.root, path);
    const saved = tryOrError(() => saveEdits(path, sections));
    if (!(saved instanceof UserError)) {
      removeEditFile(path);
      return { ...saved, editPath: path, failure };
    }
    const canBeFixed = saved instanceof InputError && failure === undefined;
    if (canBeFixed && request.offerToFix(saved, whereEditsAre)) continue;
    saved.message += `\nNothing was released. ${whereEditsAre}`;
    throw saved;
  }
}
