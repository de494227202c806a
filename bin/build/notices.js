'use strict';
const { readdirSync, readFileSync } = require('node:fs');
const { join } = require('node:path');

function noticeOf(folder) {
  const { name, version, license, author } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  const declared = `Its package holds no licence file. It declares: ${license.type ?? license}, by ${author?.name ?? author}. ${license.url ?? ''}`;
  return `${'='.repeat(78)}\n${name} ${version}\n\n${(file ? readFileSync(join(folder, file), 'utf8') : declared).trim()}\n`;
}

/** The licences of the packages that these bundled files come from. */
exports.noticesFor = (root, inputs) => {
  const folders = new Set(inputs.flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []));
  const notices = [...folders].sort().map((folder) => noticeOf(join(root, folder)));
  return ['The files in this folder bundle the following packages.\n', ...notices].join('\n');
};
