// npm runs this after an install in the checkout, before `npm pack`, and on an install from git.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { npm, ROOT } from './set-up.js';

// A global install from git comes without the build tools, and passes its own settings on.
if (!existsSync(join(ROOT, 'node_modules/electron-vite')))
  npm(
    'ci',
    '--include=dev',
    '--ignore-scripts',
    '--global=false',
    '--prefix',
    ROOT,
    '--no-audit',
    '--no-fund',
  );
npm('run', '--silent', '--global=false', '--prefix', ROOT, 'build');
