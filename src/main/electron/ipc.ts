import { copyFile } from 'node:fs/promises';
import { dialog, ipcMain, type BrowserWindow } from 'electron';
import type { Reply } from '#shared/api/bridge';
import { InputError } from '#shared/base/problems/input-error';
import { fileError } from '../files/file-errors';
import { replyTo, type Service } from '../service/service';
import { CHANNELS } from './channels';
import { PAGE_URL } from './window';

export function connectBridge(service: Service, window: BrowserWindow): void {
  const { staging } = service;
  const handle = (channel: string, handler: (...args: unknown[]) => Promise<Reply>): void =>
    ipcMain.handle(channel, ({ senderFrame }, ...args: unknown[]) => {
      if (!senderFrame?.url.startsWith(PAGE_URL))
        throw new Error('Calls from other pages are refused.');
      return handler(...args);
    });

  handle(CHANNELS.call, (name, args) => service.call(name, args));
  handle(CHANNELS.stageFile, (path) =>
    replyTo(() => {
      if (typeof path === 'string' && path) return staging.adopt(path);
      throw new InputError(
        'file',
        'That is not a file on this computer. Save it first, then import it.',
      );
    }),
  );
  handle(CHANNELS.saveFile, (id) =>
    replyTo(async () => {
      const { name, path } = staging.get(String(id));
      const { canceled, filePath } = await dialog.showSaveDialog(window, { defaultPath: name });
      try {
        if (!canceled) await copyFile(path, filePath);
      } catch (error) {
        throw fileError(error, 'write', filePath);
      } finally {
        staging.release(String(id));
      }
    }),
  );
  service.subscribe((event) => {
    if (!window.isDestroyed()) window.webContents.send(CHANNELS.event, event);
  });
}
