/** setup.cfg: `version` in `[metadata]`. */
import { PYTHON_BUILD_TYPES, type BuildFileFormat, type DeclaredVersion } from './format';

const SECTION_HEADER = /^\s*\[([^\]]*)\]/;
/** A value such as `attr: pkg.version` is computed, and does not match. */
const NAME_OR_VERSION = /^(\s*(name|version)\s*[=:]\s*["']?)([\w.+!-]+)(?![\w:])/;

function findVersions(text: string): DeclaredVersion[] {
  const metadata = new Map<string, DeclaredVersion>();
  let section = '';
  let keyIndent = Infinity;
  for (const { 0: line, index } of text.matchAll(/[^\r\n]+/g)) {
    const indent = line.search(/\S/);
    const isBlankOrComment = indent < 0 || '#;'.includes(line.charAt(indent));
    // A line that is indented more than the key above it continues the value of that key.
    if (isBlankOrComment || indent > keyIndent) continue;
    const header = SECTION_HEADER.exec(line)?.[1];
    if (header !== undefined) {
      section = header;
      keyIndent = Infinity;
      continue;
    }
    keyIndent = indent;
    const [, prefix = '', key, value = ''] = NAME_OR_VERSION.exec(line) ?? [];
    if (key && section === 'metadata') metadata.set(key, { start: index + prefix.length, value });
  }
  const version = metadata.get('version');
  return version && /^v?\d/.test(version.value) ? [{ ...version, name: metadata.get('name')?.value }] : [];
}

export const setupCfg: BuildFileFormat = {
  fileName: 'setup.cfg',
  buildTypes: PYTHON_BUILD_TYPES,
  isPython: true,
  keyword: /version/,
  findVersions,
};
