import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  root: fileURLToPath(new URL('../..', import.meta.url)),
  test: {
    include: ['test/e2e/**/*.test.ts'],
    globalSetup: 'test/e2e/support/setup.ts',
    // Each file has servers and a browser of its own, and keeps about one core busy. None may rewrite the build.
    maxWorkers: 2,
    testTimeout: 180_000,
    hookTimeout: 300_000,
    // @jupyterlab/services logs each connection.
    silent: 'passed-only',
  },
});
