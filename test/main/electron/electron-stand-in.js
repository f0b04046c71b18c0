// Takes the place of the `electron` module, and records what the built main process asks of it.
import { EventEmitter } from 'node:events';

const emitter = (members) => Object.assign(new EventEmitter(), members);

/** What was asked, and the answers that dialogs give. */
export const seen = { handlers: new Map(), awake: new Set(), sent: new EventEmitter() };
export const answers = { lock: true };

export const app = emitter({
  requestSingleInstanceLock: () => answers.lock,
  whenReady: () => new Promise((resolve) => setImmediate(() => resolve((seen.ready = true)))),
  quit() {
    seen.quit = true;
    app.emit('will-quit', { preventDefault() {} });
  },
  exit: (code = 0) => (seen.exit = code),
});

export const protocol = {
  registerSchemesAsPrivileged(schemes) {
    if (seen.ready) throw new Error('Schemes must be registered before the app is ready.');
    seen.schemes = schemes;
  },
  handle: (scheme, handler) => (seen.protocol = { scheme, handler }),
};

export class BrowserWindow extends EventEmitter {
  destroyed = false;
  webContents = emitter({
    send: (channel, event) => seen.sent.emit('event', channel, structuredClone(event)),
    setWindowOpenHandler: (handler) => (seen.openWindow = handler),
  });

  constructor(options) {
    super();
    if (!seen.ready) throw new Error('A window cannot be made before the app is ready.');
    Object.assign(seen, { window: this, options });
  }

  loadURL = async (url) => (seen.url = url);
  isDestroyed = () => this.destroyed;
  reload = () => (seen.reloaded = true);
  isMinimized = () => false;
  focus = () => (seen.focused = true);

  close() {
    let prevented = false;
    this.emit('close', { preventDefault: () => (prevented = true) });
    if (!prevented) this.destroy();
  }

  destroy() {
    this.destroyed = true;
    app.emit('window-all-closed');
  }
}

export const ipcMain = { handle: (channel, handler) => seen.handlers.set(channel, handler) };
export const nativeTheme = { shouldUseDarkColors: false };
export const shell = { openPath: async (path) => (seen.opened = path) };

export const session = {
  defaultSession: {
    setPermissionCheckHandler: (handler) => (seen.permissionCheck = handler),
    setPermissionRequestHandler: (handler) => (seen.permission = handler),
  },
};

export const Menu = {
  buildFromTemplate: (template) => template,
  setApplicationMenu: (menu) => (seen.menu = menu),
};

export const dialog = {
  showErrorBox: (title, text) => (seen.error = `${title}: ${text}`),
  showMessageBox: async (_window, { buttons }) => ({ response: buttons.indexOf(answers.button) }),
  showOpenDialog: async () => ({ canceled: false, filePaths: [answers.open] }),
  showSaveDialog: async () => ({ canceled: false, filePath: answers.save }),
};

export const powerSaveBlocker = {
  start: () => (seen.awake.add(7), 7),
  stop: (id) => seen.awake.delete(id),
};
