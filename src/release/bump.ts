/** Finds the bytes that hold a package's version. */
import type { PYTHON_FILES } from '../manifest/file-names';
import type { ManifestSource } from '../manifest/parse';
import { applyEdits, type Edit } from '../text/edit';
import { blankOut } from '../text/strings';

export function bumpManifest(
  { text, version: range, manifest }: ManifestSource,
  version: string,
  keepCompatibility: boolean,
): string {
  const element = text.slice(range.start, range.end).replace(/<!--[^]*?-->/g, blankOut);
  const content = element.indexOf('>') + 1;
  const at = element.indexOf(manifest.version, content);
  // A version that is spelt with entities or split by a comment has no one place, so the whole content goes.
  const [start, end] = at < 0 ? [content, element.lastIndexOf('</')] : [at, at + manifest.version.length];
  const edits: Edit[] = [{ start: range.start + start, end: range.start + end, text: version }];
  const attribute = keepCompatibility
    ? null
    : /\s+compatibility\s*=\s*(?:"[^"]*"|'[^']*')/.exec(element.slice(0, content));
  if (attribute)
    edits.push({
      start: range.start + attribute.index,
      end: range.start + attribute.index + attribute[0].length,
      text: '',
    });
  return applyEdits(text, edits);
}

function replacing(offset: number, old: string, version: string): Edit {
  return { start: offset, end: offset + old.length, text: version };
}

/** `version='1.2.3'` in the call of setup, and a `version` or `__version__` elsewhere that has the current version. */
function setupPyEdits(text: string, current: string, version: string): Edit[] {
  const code = text.replace(/"""[^]*?"""|'''[^]*?'''|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|#.*/g, (token) =>
    /^["'](?:version|[\d.]+)["']$/.test(token) ? token : blankOut(token),
  );
  const call = code.search(/\b(?:setup|generate_distutils_setup)\s*\(/);
  const depthAt = (index: number): number => {
    const between = code.slice(call, index);
    return between.split(/[([{]/).length - between.split(/[)\]}]/).length;
  };
  const literal =
    /(?:(?<![\w.])(?:version|__version__|VERSION)\s*=|["']version["']\s*:)\s*["'](\d+\.\d+\.\d+)(?=["'])/g;
  return [...code.matchAll(literal)].flatMap(({ 0: whole, 1: old = '', index }) => {
    const inCall = call >= 0 && index > call && depthAt(index) === 1;
    return inCall || old === current ? [replacing(index + whole.length - old.length, old, version)] : [];
  });
}

/** The `version` key of one of the named tables, in TOML or INI. */
function keyEdits(text: string, tables: string[], version: string): Edit[] {
  let table = '';
  return [
    ...text.matchAll(/^(?:[ \t]*\[([^\]\n]*)\]|([ \t]*version[ \t]*[=:][ \t]*["']?)(\d+\.\d+\.\d+)(?![\w.+-]))/gm),
  ].flatMap(({ 1: name, 2: key = '', 3: old, index }) => {
    table = name?.trim() ?? table;
    return old !== undefined && tables.includes(table) ? [replacing(index + key.length, old, version)] : [];
  });
}

/** The text with its literal version replaced. A version that is computed stays. */
export function bumpPython(
  name: (typeof PYTHON_FILES)[number],
  text: string,
  current: string,
  version: string,
): string {
  if (name === 'setup.py') return applyEdits(text, setupPyEdits(text, current, version));
  return applyEdits(text, keyEdits(text, name === 'setup.cfg' ? ['metadata'] : ['project', 'tool.poetry'], version));
}
