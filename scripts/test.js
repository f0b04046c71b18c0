// `npm test [-- FILTER]`: sets the project up and runs the tests against the build.
import { buildWhenStale } from './build-when-stale.js';
import { install } from './set-up.js';

install();
buildWhenStale();
// In this process, since starting npm again would take as long as a small part's tests.
process.argv.splice(2, 0, 'run');
await import('../node_modules/vitest/vitest.mjs');
