import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { defineConfig } from 'vitest/config';
import { SkippedReporter } from './test/support/skipped-reporter.ts';

export default defineConfig({
  resolve: {
    alias: [
      {
        find: /^.*\/jobs\/run-job$/,
        replacement: join(import.meta.dirname, 'test/support/in-process/run-job.ts'),
      },
    ],
  },
  test: {
    // A test must not read or change the user's own library.
    env: { SENSORBENCH_LIBRARY: join(import.meta.dirname, 'node_modules/.cache/no-library') },
    include: ['test/**/*.test.ts'],
    reporters: ['default', new SkippedReporter()],
    // Copies of the build are run by Node itself, as they are in use.
    server: { deps: { external: [/sensorbench-\w+\/(?:out|node_modules)\//] } },
    // The report's style sheet is part of an export, and would otherwise be read as empty.
    css: true,
    // A worker keeps its modules, its browser and its simulated data from one file to the next.
    isolate: false,
    // One more than the cores, since tests of ports and servers spend much of their time waiting.
    maxWorkers: availableParallelism() + 1,
    globalSetup: ['test/support/shared-folder.ts'],
    setupFiles: ['test/support/seed.ts'],
    // Generous, since no test measures speed.
    testTimeout: 180_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 30_000 }, requireAssertions: true },
  },
});
