import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';

/** A folder of src/ may import only from those before it. All before `host` are pure. */
const LAYERS = [
  'text',
  'rst',
  'changelog',
  'manifest',
  'check',
  'emit',
  'import',
  'history',
  'release',
  'host',
  'workspace',
  'commands',
  'cli',
  'action',
];

const layerRules = LAYERS.map((layer, index) => {
  const pure = index < LAYERS.indexOf('host');
  const patterns = [
    {
      regex: `^(\\.\\./)+(${['index$', ...LAYERS.slice(index + 1).map((later) => `${later}/`)].join('|')})`,
      message: 'Imports point one way.',
    },
    ...(pure ? [{ regex: '^node:(?!buffer$)', message: 'All I/O is in src/host.' }] : []),
    ...(layer === 'rst' ? [] : [{ regex: '^restructured', message: 'Only src/rst uses restructured.' }]),
    ...(['workspace', 'commands'].includes(layer)
      ? [
          {
            regex: '^node:(?:fs|child_process)|/terminal$',
            message: 'A command does its I/O through src/host, and prints nothing.',
          },
          {
            regex: '^node:path$',
            importNames: ['resolve', 'relative'],
            message: "Use src/host/paths, which knows the command's folder.",
          },
        ]
      : []),
  ];
  return {
    files: [`src/${layer}/**`],
    rules: {
      'no-restricted-imports': ['error', { patterns }],
      ...(pure ? { 'no-restricted-globals': ['error', 'process', 'console'] } : {}),
    },
  };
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
