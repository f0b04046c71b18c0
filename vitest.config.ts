import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { SkippedReporter } from './test/support/skipped-reporter.ts';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    reporters: ['default', new SkippedReporter()],
    // Copies of the build are run by Node itself, as they are in use.
    server: { deps: { external: [/sensorbench-\w+\/(?:out|node_modules)\//] } },
    // The report's style sheet is part of an export, and would otherwise be read as empty.
    css: true,
    // A worker keeps its modules, its browser and its simulated data from one file to the next.
    isolate: false,
    maxWorkers: availableParallelism(),
    setupFiles: ['test/support/seed.ts'],
    // Generous, since no test measures speed.
    testTimeout: 180_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 30_000 }, requireAssertions: true },
  },
});
