import { createRequire } from 'node:module';
import { defineConfig } from 'vitest/config';

const templates = createRequire(import.meta.url)('./bin/build/templates.js');

// The tests in test/install need the npm registry, so they run apart, with "--mode install".
export default defineConfig(({ mode }) => ({
  plugins: [
    {
      name: 'hbs',
      transform: (text, path) => (path.endsWith('.hbs') ? templates.templateModule(path, text) : undefined),
    },
  ],
  test: {
    include: [mode === 'install' ? 'test/install/*.test.ts' : 'test/**/*.test.ts'],
    exclude: mode === 'install' ? [] : ['test/install/**'],
    globalSetup: 'test/support/build.ts',
    testTimeout: mode === 'install' ? 900_000 : 120_000,
    hookTimeout: 120_000,
  },
}));
