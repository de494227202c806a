import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';

/** Folders that read a format. They take and return text and data. */
const FORMATS = ['text', 'rst', 'changelog', 'manifest'];
/** Folders that read and write: files, git, and the packages in either. */
const INPUT_AND_OUTPUT = ['host', 'git', 'workspace'];
/** Each of these does its reading and writing in files named `load`, `state` or `apply`, or in a folder `load/`. */
const SUBJECTS = ['version-files', 'check', 'config', 'history', 'emit', 'import', 'draft', 'release'];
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
  { regex: '^node:(?!buffer$)', message: 'This file takes and returns data. Use src/host from a file named load.' },
  {
    regex: `^(\\.\\./)+(${INPUT_AND_OUTPUT.join('|')})/|/(load|state|apply)(/|$)`,
    allowTypeImports: true,
    message: 'This file takes and returns data. Only files named load, state or apply may read or write.',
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

const layerRules = FOLDERS.flatMap((folder) => {
  const files = [`src/${folder}/**`];
  if (folder === 'commands') return importRules(files, folder, ONLY_THROUGH_HOST);
  if (!FORMATS.includes(folder) && !SUBJECTS.includes(folder)) return importRules(files, folder, []);
  const loaders = [`src/${folder}/{load,state,apply}.ts`, `src/${folder}/{load,read}/**`];
  return [
    importRules(files, folder, NO_INPUT_OR_OUTPUT, { 'no-restricted-globals': ['error', 'process', 'console'] }),
    ...(SUBJECTS.includes(folder)
      ? [importRules(loaders, folder, ONLY_THROUGH_HOST, { 'no-restricted-globals': ['error', 'console'] })]
      : []),
  ];
});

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
);
