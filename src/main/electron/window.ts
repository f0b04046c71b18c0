import { join } from 'node:path';
import { BrowserWindow, nativeTheme, protocol, session } from 'electron';
import { rendererFile } from '../files/renderer-files';

const SCHEME = 'app';
export const PAGE_URL = `${SCHEME}://sensorbench/`;

const RELOAD_MS = 2000;

/** A scheme of our own gives the page an origin and a CSP header, which file:// cannot. */
export function registerScheme(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, supportFetchAPI: true } },
  ]);
}

export function createWindow(): BrowserWindow {
  protocol.handle(SCHEME, async ({ url }) => {
    const file = url.startsWith(PAGE_URL) ? await rendererFile(new URL(url).pathname) : null;
    return file
      ? new Response(file.body, { headers: file.headers })
      : new Response(null, { status: 404 });
  });
  // Some permissions are only ever checked, and Electron grants those unless told otherwise.
  const allows = (permission: string): boolean => permission === 'clipboard-sanitized-write';
  session.defaultSession.setPermissionCheckHandler((_contents, permission) => allows(permission));
  session.defaultSession.setPermissionRequestHandler((_contents, permission, answer) =>
    answer(allows(permission)),
  );

  const window = new BrowserWindow({
    title: 'Sensorbench',
    icon: join(import.meta.dirname, '../../resources/icons/icon.png'),
    width: 1440,
    height: 900,
    minWidth: 1024,
    minHeight: 640,
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#14171c' : '#f5f6f8',
    webPreferences: {
      preload: join(import.meta.dirname, '../preload/preload.cjs'),
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  window.webContents.on('will-navigate', (event) => event.preventDefault());
  window.webContents.setWindowOpenHandler(() => ({ action: 'deny' }));
  // A recording outlives its page, and must not be left behind a blank window.
  window.webContents.on('render-process-gone', (_event, { reason }) => {
    if (reason === 'crashed' || reason === 'oom')
      setTimeout(() => window.isDestroyed() || window.reload(), RELOAD_MS);
  });
  void window.loadURL(PAGE_URL);
  return window;
}
