/** Reads the pages of the manual, and runs their examples in a shell. */
import { cpSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { folderWith, read, ROOT } from './files';
import { BIN, ENV, run } from './programs';

export const PAGES = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

/** The code blocks of a page, each with the heading above it. */
export function readBlocks(page) {
  const blocks = [];
  let heading = '';
  for (const [, title, language, text] of read(ROOT, page).matchAll(/^#+ (.*)|^```(\w*)\n([^]*?)^```$/gm)) {
    if (title) heading = title;
    else blocks.push({ heading, language, text });
  }
  return blocks;
}

export function blocksIn(page, language) {
  return readBlocks(page).flatMap((block) => (block.language === language ? [block.text] : []));
}

/** The manual shows this day where the output has today's date. */
const DAY_IN_MANUAL = new Date('2025-06-02');

function withDayOfManual(output) {
  const forms = [(day) => day.toISOString().slice(0, 10), (day) => day.toUTCString().slice(0, 16)];
  // The examples can have started before midnight.
  const days = [new Date(), new Date(Date.now() - 3_600_000)];
  for (const form of forms) for (const day of days) output = output.replaceAll(form(day), form(DAY_IN_MANUAL));
  return output;
}

export function withoutCommitIds(output) {
  return output.replace(/\b[0-9a-f]{7,40}\b/g, 'ID');
}

/** A command whose output shows a question runs on a terminal, where the answer that it shows is typed. */
function toShell({ command, shown = '' }) {
  const answers = shown.match(/(?<=\[y\/n(?:\/e)?\] )\w$/gim);
  const terminal = join(ROOT, 'test/support/terminal.py');
  return answers ? `python3 '${terminal}' '${command}' ${answers.join(' ')}` : command;
}

/** The commands of a block. Only those of a `console` block have an output that is `shown`. */
function splitCommands({ language, text }) {
  if (language === 'sh') return text.match(/^.*<<'END'\n[^]*?^END$|.+/gm).map((command) => ({ command }));
  return [...text.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)].map(([, command, shown]) => ({ command, shown }));
}

/**
 * Runs blocks in one shell, in a new home folder that has a copy of samples/. `preparations` has lines of shell to run
 * before the first block below a heading. It returns each command with its `output` and `exitCode`.
 */
export function runBlocks(blocks, preparations = {}) {
  const steps = blocks.flatMap((block, index) => {
    const preparation = blocks[index - 1]?.heading !== block.heading && preparations[block.heading];
    return [...(preparation ? [{ command: preparation }] : []), ...splitCommands(block)];
  });
  const home = folderWith();
  cpSync(join(ROOT, 'samples'), join(home, 'samples'), { recursive: true });
  mkdirSync(join(home, 'bin'));
  symlinkSync(BIN, join(home, 'bin/rep132'));

  const script = steps.map((step) => `{ ${toShell(step)}\n} 2>&1 </dev/null; printf '\\0%s\\0' $?`).join('\n');
  const env = { HOME: home, PATH: `${home}/bin:${ENV.PATH}`, TZ: 'UTC', NO_COLOR: '1' };
  const fields = run('bash', ['-c', script], { cwd: home, env }).stdout.split('\0');
  return steps.map((step, index) => ({
    ...step,
    output: withDayOfManual(fields[2 * index]).replace(/ +$/gm, ''),
    exitCode: Number(fields[2 * index + 1]),
  }));
}
