// `npm test [-- FILTER]`: sets the project up and runs the tests against the build.
import { npm, setUp } from './set-up.js';

setUp();
npm('exec', '--', 'vitest', 'run', ...process.argv.slice(2));
