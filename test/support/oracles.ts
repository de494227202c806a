/** What the real programs make of our input and output. */
import { join } from 'node:path';
import { expect } from 'vitest';
import { folderWith } from './files';
import { must, PYTHON, run } from './programs';

function python(texts, ...args) {
  return JSON.parse(must(PYTHON, [join(import.meta.dirname, 'oracle.py'), ...args], { input: JSON.stringify(texts) }));
}

export const docutils = (texts) => python(texts);
export const catkin = (texts) => python(texts, 'catkin');

/** dpkg and rpm exit with 0 while they drop entries, so they also have to be silent. */
function silently(program, args, options) {
  const { status, stdout, stderr } = run(program, args, options);
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return stdout;
}

export function dpkgEntries(text) {
  const output = silently('dpkg-parsechangelog', ['-l', '-', '--all', '--format', 'rfc822'], {
    input: text,
    env: { DEB_VENDOR: 'Ubuntu' },
  });
  return output.split(/\n\n(?=Source: )/).map((stanza) => {
    const field = (name) => new RegExp(`^${name}: ?([^\\n]*(?:\\n [^\\n]*)*)`, 'm').exec(stanza)?.[1];
    return {
      version: field('Version'),
      date: field('Date'),
      signer: field('Maintainer'),
      text: field('Changes'),
      closes: field('Closes') ?? field('Launchpad-Bugs-Fixed'),
    };
  });
}

export const SPEC_HEAD = `Name: sonar\nVersion: 1.0.0\nRelease: 1\nSummary: Sonar\nLicense: MIT\n\n%description\n${'Words. '.repeat(40)}\n\n`;
export const RPM_QUERY = '[%{CHANGELOGNAME}\x1f%{CHANGELOGTIME:day}\x1f%{CHANGELOGTEXT}\x1e]';

export function splitRpmQuery(output) {
  const rows = output.split('\x1e').filter(Boolean);
  return rows
    .map((row) => row.split('\x1f'))
    .map(([name, date, text]) => ({ name, version: name.split(' ').at(-1), date, text }));
}

export function rpmEntries(spec) {
  const cwd = folderWith({ 'p.spec': spec.startsWith('%changelog') ? SPEC_HEAD + spec : spec });
  return splitRpmQuery(silently('rpmspec', ['-q', '--srpm', '--qf', RPM_QUERY, 'p.spec'], { cwd, env: { TZ: 'UTC' } }));
}
