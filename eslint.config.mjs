import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';

/** Folders that read a format. They take and return text and data. */
const FORMATS = ['text', 'rst', 'changelog', 'manifest'];
/** Folders that read and write: files, git, and the packages in either. */
const INPUT_AND_OUTPUT = ['host', 'git', 'workspace'];
/** Each of these does its reading and writing in a file named `load`, or in a folder `load/`. `release` has rules of its own. */
const SUBJECTS = ['version-files', 'check', 'config', 'history', 'emit', 'import', 'draft', 'release'];
const RELEASE_READS_AND_WRITES = ['src/release/read/**', 'src/release/apply.ts'];
/** A folder of src/ may import only from those before it. */
const FOLDERS = [...FORMATS, ...INPUT_AND_OUTPUT, ...SUBJECTS, 'commands', 'cli', 'action'];

function patternsForEveryFile(folder) {
  const later = FOLDERS.slice(FOLDERS.indexOf(folder) + 1).map((name) => `${name}/`);
  return [
    { regex: `^(\\.\\./)+(${['index$', ...later].join('|')})`, message: 'Imports point one way.' },
    ...(folder === 'rst' ? [] : [{ regex: '^restructured', message: 'Only src/rst uses restructured.' }]),
    { regex: '/git/run$', message: "Only src/git knows git's arguments. Add a function there." },
  ];
}

const NO_INPUT_OR_OUTPUT = [
  { regex: '^node:(?!buffer$)', message: 'This file takes and returns data. Use src/host from a file that loads.' },
  {
    // The two files of src/git that are named here only build text.
    regex: `^(\\.\\./)+(${INPUT_AND_OUTPUT.join('|')})/(?!write-commands$|remote-name$)|/(load|apply)(/|$)|/read/`,
    allowTypeImports: true,
    message:
      'This file takes and returns data. Only a file named load or apply, or one in load/ or read/, may read or write.',
  },
];

const ONLY_THROUGH_HOST = [
  {
    regex: '^node:(?:fs|child_process)|/terminal$',
    message: 'A command reads and writes through src/host and src/git, and prints nothing.',
  },
  {
    regex: '^node:path$',
    importNames: ['resolve', 'relative'],
    message: "Use src/host/paths, which knows the command's folder.",
  },
];

function importRules(files, folder, patterns, otherRules = {}) {
  const all = [...patternsForEveryFile(folder), ...patterns];
  return { files, rules: { 'no-restricted-imports': ['error', { patterns: all }], ...otherRules } };
}

const NO_PROCESS = { 'no-restricted-globals': ['error', 'process', 'console'] };
const NO_CONSOLE = { 'no-restricted-globals': ['error', 'console'] };

const layerRules = FOLDERS.flatMap((folder) => {
  const files = [`src/${folder}/**`];
  if (folder === 'commands') return importRules(files, folder, ONLY_THROUGH_HOST);
  if (!FORMATS.includes(folder) && !SUBJECTS.includes(folder)) return importRules(files, folder, []);
  const loaders = folder === 'release' ? RELEASE_READS_AND_WRITES : [`src/${folder}/load.ts`, `src/${folder}/load/**`];
  return [
    importRules(files, folder, NO_INPUT_OR_OUTPUT, NO_PROCESS),
    ...(SUBJECTS.includes(folder) ? [importRules(loaders, folder, ONLY_THROUGH_HOST, NO_CONSOLE)] : []),
  ];
});

function forbid(...selectorsAndMessages) {
  return {
    'no-restricted-syntax': ['error', ...selectorsAndMessages.map(([selector, message]) => ({ selector, message }))],
  };
}

const ONLY_DATA = [
  [':function[async=true], Identifier[name="Promise"]', 'Only read/ and apply.ts wait for anything.'],
  ['Identifier[name=/^(Repository|Reporter)$/]', 'Take facts, and return problems. read/ reads the facts.'],
];

/** The shape of a release: read/ reads, choose/ chooses, guards/ says what is wrong, and apply.ts writes. */
const releaseRules = [
  { files: ['src/release/**'], ignores: RELEASE_READS_AND_WRITES, rules: forbid(...ONLY_DATA) },
  {
    files: ['src/release/{choose,guards}/**', 'src/release/{plan,forecast,unfinished}.ts'],
    rules: forbid(...ONLY_DATA, ['ThrowStatement', 'Return a value. A reason to stop is a guard.']),
  },
  {
    files: ['src/release/read/**'],
    rules: forbid(
      ['ThrowStatement > NewExpression', 'Return a fact. A reason to stop is a guard.'],
      ['MemberExpression[property.name=/^(warn|note|report)$/]', 'Return a fact. A reason to warn is a guard.'],
    ),
  },
];

export default defineConfig(
  { ignores: ['dist', 'out'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    files: ['src/**'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-non-null-assertion': 'error',
      '@typescript-eslint/unbound-method': 'off',
    },
  },
  // require() is how a large library is loaded only when it is needed.
  { rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    files: ['**/*.js'],
    languageOptions: {
      sourceType: 'commonjs',
      globals: { __dirname: 'readonly', Buffer: 'readonly', console: 'readonly', process: 'readonly' },
    },
  },
  layerRules,
  releaseRules,
);
