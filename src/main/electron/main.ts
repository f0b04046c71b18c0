import { app, dialog } from 'electron';
import { messageOf } from '#shared/base/problems/input-error';
import { defaultLibraryFolder } from '../library/library';
import { Service } from '../service/service';
import { guardRecording } from './guard-recording';
import { connectBridge } from './ipc';
import { installMenu } from './menu';
import { createWindow, registerScheme } from './window';

function start(): void {
  const service = new Service(defaultLibraryFolder());
  const window = createWindow();
  connectBridge(service, window);
  installMenu(service, window);
  guardRecording(service, window);

  app.on('second-instance', () => {
    if (window.isMinimized()) window.restore();
    window.focus();
  });
  app.on('window-all-closed', () => app.quit());
  app.on('will-quit', (event) => {
    event.preventDefault();
    void service.close().finally(() => app.exit());
  });
}

if (app.requestSingleInstanceLock()) {
  registerScheme();
  // Not awaited: Electron becomes ready only after this module has finished loading.
  app
    .whenReady()
    .then(start)
    .catch((error: unknown) => {
      dialog.showErrorBox('Sensorbench cannot start', messageOf(error));
      app.exit(1);
    });
} else {
  app.quit();
}
