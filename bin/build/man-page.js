'use strict';
// Makes the man page from the help that commander prints for each command, so that the two cannot differ.
const { description, version } = require('../../package.json');
const { runNode } = require('./programs.js');

/** roff would change a plain hyphen or quote, so that an example could not be pasted. */
const ESCAPES = { '\\': '\\e', '-': '\\-', "'": '\\(aq', '"': '\\(dq', '`': '\\(ga', '~': '\\(ti', '^': '\\(ha' };

/** The empty character at the start keeps a line from being a request. */
function escapeRoff(text) {
  return `\\&${text.replace(/[\\\-'"`~^]/g, (char) => ESCAPES[char])}`;
}

/** Each term of a list with its description. A line that is indented further continues the one above. */
function parseList(lines) {
  return lines
    .join('\n')
    .replace(/\n {3,}/g, ' ')
    .split('\n')
    .map((line) => line.trim().split(/ {2,}/));
}

/** A block of the help is the usage, a paragraph, or a heading with its lines. */
function formatBlock(block) {
  const [first, ...lines] = block.split('\n');
  if (first.startsWith('Usage: ')) return ['.PP', `.B ${escapeRoff(first.replace('Usage: ', ''))}`];
  if (!first.endsWith(':')) return ['.PP', escapeRoff(block.replaceAll('\n', ' '))];
  const body = first.startsWith('Example')
    ? lines.flatMap((line) => ['.br', escapeRoff(line.trim())])
    : parseList(lines).flatMap(([term, ...text]) => ['.TP', `.B ${escapeRoff(term)}`, escapeRoff(text.join(' '))]);
  return ['.PP', `.I ${escapeRoff(first)}`, '.RS 2', ...body, '.RE'];
}

function readHelp(...command) {
  return runNode(['bin/rep132.js', ...command, '--help'])
    .trim()
    .split('\n\n');
}

/** `day` is written as YYYY-MM-DD. */
exports.manPage = (day) => {
  const [usage, ...overview] = readHelp();
  const [, ...commandLines] = overview.find((block) => block.startsWith('Commands:')).split('\n');
  const names = parseList(commandLines).map(([term]) => term.split(' ')[0]);
  return [
    `.TH REP132 1 ${day} "rep132 ${version}" "User Commands"`,
    ...['.nh', '.ad l', '.SH NAME', `rep132 \\- ${description}`],
    ...['.SH SYNOPSIS', ...formatBlock(usage)],
    ...['.SH DESCRIPTION', ...overview.flatMap(formatBlock)],
    '.SH COMMANDS',
    ...names
      .filter((name) => name !== 'help')
      .flatMap((name) => [`.SS ${escapeRoff(name)}`, ...readHelp(name).flatMap(formatBlock)]),
    '.SH EXIT STATUS',
    '0 if all is well, 1 if the input has errors, and 2 if the command could not run.',
    '',
  ].join('\n');
};
