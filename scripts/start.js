// `npm start`: sets the project up and opens the window, or serves the app where there can be none.
import { spawn, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { buildWhenStale } from './build-when-stale.js';
import { electronBinary, install, ROOT } from './set-up.js';

const DOWNLOAD_TIMEOUT_MS = 600_000;

function run(command, args) {
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  const child = spawn(command, args, { cwd: ROOT, stdio: 'inherit', env });
  // Ctrl+C reaches the child by itself, and a second signal would cut its clean stop short.
  process.on('SIGINT', () => {});
  process.on('SIGTERM', () => child.kill());
  return new Promise((resolve) => {
    child.on('error', () => resolve({ code: 1 }));
    child.on('exit', (code, signal) => resolve({ code, signal }));
  });
}

/** Why no window can be opened; null once one has been opened and closed. */
async function openWindow() {
  const { DISPLAY, WAYLAND_DISPLAY } = process.env;
  if (process.platform === 'linux' && !DISPLAY && !WAYLAND_DISPLAY) return 'There is no display';
  if (!electronBinary()) {
    console.log('Downloading Electron…');
    spawnSync(process.execPath, [join(ROOT, 'node_modules/electron/install.js')], {
      stdio: 'ignore',
      timeout: DOWNLOAD_TIMEOUT_MS,
    });
  }
  if (!electronBinary()) return 'Electron could not be downloaded';
  const { code, signal } = await run(electronBinary(), ['.']);
  return code === 0 || ['SIGINT', 'SIGTERM'].includes(signal) ? null : 'Electron failed';
}

install();
buildWhenStale();
const obstacle = await openWindow();
if (obstacle) {
  console.log(`${obstacle}, so the same app is served to your browser.`);
  const served = await run(process.execPath, [
    'out/main/cli.js',
    'serve',
    ...process.argv.slice(2),
  ]);
  process.exitCode = served.code ?? 1;
}
