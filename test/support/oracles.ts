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
      source: field('Source'),
      date: field('Date'),
      time: Number(field('Timestamp')),
      signer: field('Maintainer'),
      text: field('Changes'),
      closes: field('Closes') ?? field('Launchpad-Bugs-Fixed'),
    };
  });
}

/** Of the claims `[a, 'lt' | 'eq' | 'gt', b]`, those that dpkg denies. */
export function deniedByDpkg(claims) {
  const script = 'while read -r a is b; do dpkg --compare-versions "$a" "$is" "$b" || echo "$a $is $b"; done';
  const input = claims.map((claim) => `${claim.join(' ')}\n`).join('');
  return silently('sh', ['-c', script], { input }).split('\n').filter(Boolean);
}

/** The same for rpm's vercmp. */
export function deniedByRpm(claims) {
  const cwd = folderWith({ claims: claims.map((claim) => `${claim.join(' ')}\n`).join('') });
  const script = `for row in io.lines("claims") do
    local a, is, b = row:match("(.*) (.*) (.*)")
    if ({ "lt", "eq", "gt" })[rpm.vercmp(a, b) + 2] ~= is then io.write(row, string.char(10)) end
  end`;
  return silently('rpm', ['--eval', `%{lua:${script}}`], { cwd })
    .split('\n')
    .filter(Boolean);
}

export function specHead(tags = 'Version: 1.0.0\nRelease: 1') {
  return `Name: sonar\n${tags}\nSummary: Sonar\nLicense: MIT\n\n%description\n${'Words. '.repeat(40)}\n\n`;
}

export const SPEC_HEAD = specHead();
export const RPM_QUERY = '[%{CHANGELOGNAME}\x1f%{CHANGELOGTIME:day}\x1f%{CHANGELOGTEXT}\x1e]';

export function splitRpmQuery(output) {
  const rows = output.split('\x1e').filter(Boolean);
  return rows
    .map((row) => row.split('\x1f'))
    .map(([name, date, text]) => ({ name, version: name.split(' ').at(-1), date, text }));
}

/** What rpm makes of a spec where these macros are 1. */
export function rpmQuery(spec, query, macros = []) {
  const cwd = folderWith({ 'p.spec': spec.startsWith('%changelog') ? SPEC_HEAD + spec : spec });
  const defines = macros.flatMap((name) => ['--define', `${name} 1`]);
  return silently('rpmspec', ['-q', '--srpm', ...defines, '--qf', query, 'p.spec'], { cwd, env: { TZ: 'UTC' } });
}

export function rpmEntries(spec, macros) {
  return splitRpmQuery(rpmQuery(spec, RPM_QUERY, macros));
}
