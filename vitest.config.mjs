import { createRequire } from 'node:module';
import { defineConfig } from 'vitest/config';

const templates = createRequire(import.meta.url)('./bin/build/templates.js');

// Two folders run apart, with their name as "--mode": test/install needs the npm registry, and test/slow takes minutes.
const APART = ['install', 'slow'];

export default defineConfig(({ mode }) => ({
  plugins: [
    {
      name: 'hbs',
      transform: (text, path) => (path.endsWith('.hbs') ? templates.templateModule(path, text) : undefined),
      // The cache below would not notice a change to bin/build/templates.js, so templates stay out of it.
      configureVitest: (context) =>
        context.experimental_defineCacheKeyGenerator(({ id }) => !id.endsWith('.hbs') && ''),
    },
  ],
  test: {
    include: [APART.includes(mode) ? `test/${mode}/**/*.test.ts` : 'test/**/*.test.ts'],
    exclude: APART.includes(mode) ? [] : APART.map((folder) => `test/${folder}/**`),
    tags: [
      {
        name: 'slow',
        description: 'A test that stands beside the quick tests of its subject, and runs with the slow ones.',
      },
    ],
    // The default leaves one core idle, and most of a test's time is spent in another process.
    maxWorkers: '100%',
    isolate: false,
    // Keeps the compiled TypeScript for the next run, in node_modules.
    experimental: { fsModuleCache: true },
    globalSetup: 'test/support/build.ts',
    setupFiles: APART.includes(mode) ? [] : ['test/support/git-launcher.ts'],
    testTimeout: APART.includes(mode) ? 900_000 : 120_000,
    hookTimeout: 120_000,
  },
}));
