import type { DeclaredVersion } from './format';

/** `version` under `[metadata]`. A line that is indented further than the key above it goes on with that key's value. */
export function versionsInSetupCfg(text: string): DeclaredVersion[] {
  const metadata = new Map<string, DeclaredVersion>();
  let [section, keyIndent] = ['', Infinity];
  for (const { 0: line, index } of text.matchAll(/[^\r\n]+/g)) {
    const indent = line.search(/\S/);
    if (indent < 0 || indent > keyIndent || '#;'.includes(line.charAt(indent))) continue;
    const header = /^\s*\[([^\]]*)\]/.exec(line)?.[1];
    [section, keyIndent] = header === undefined ? [section, indent] : [header, Infinity];
    const [, lead = '', key, value = ''] = /^(\s*(name|version)\s*[=:]\s*["']?)([\w.+!-]+)(?![\w:])/.exec(line) ?? [];
    if (key && section === 'metadata') metadata.set(key, { start: index + lead.length, value });
  }
  const version = metadata.get('version');
  return version && /^v?\d/.test(version.value) ? [{ ...version, name: metadata.get('name')?.value }] : [];
}
