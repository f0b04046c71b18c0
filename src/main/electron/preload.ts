import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { AppEvent, Bridge } from '#shared/api/bridge';
import { CHANNELS } from './channels';

const bridge: Bridge<Parameters<typeof webUtils.getPathForFile>[0]> = {
  call: (name, args) => ipcRenderer.invoke(CHANNELS.call, name, args),
  onEvent: (listener) =>
    void ipcRenderer.on(CHANNELS.event, (_, event: AppEvent) => listener(event)),
  // Only a file that the user chose or dropped has a path, so the page cannot name one.
  stageFile: (file) => ipcRenderer.invoke(CHANNELS.stageFile, webUtils.getPathForFile(file)),
  saveFile: ({ id }) => ipcRenderer.invoke(CHANNELS.saveFile, id),
};

contextBridge.exposeInMainWorld('sensorbench', bridge);
