import { dialog, Menu, shell, type BrowserWindow, type MenuItemConstructorOptions } from 'electron';
import { VIEWS, type AppEvent } from '#shared/api/bridge';
import type { Service } from '../service/service';
import { CHANNELS } from './channels';

export function installMenu(service: Service, window: BrowserWindow): void {
  const send = (event: AppEvent): void => window.webContents.send(CHANNELS.event, event);
  const importLog = async (): Promise<void> => {
    const { filePaths } = await dialog.showOpenDialog(window, {
      title: 'Import a log',
      properties: ['openFile', 'multiSelections'],
    });
    const files = filePaths.map((path) => service.staging.adopt(path));
    if (files.length > 0) send({ type: 'import', files });
  };
  const views = VIEWS.map((view, index): MenuItemConstructorOptions => ({
    label: view[0].toUpperCase() + view.slice(1),
    accelerator: `CmdOrCtrl+${index + 1}`,
    click: () => send({ type: 'show', view }),
  }));
  const mac = process.platform === 'darwin';
  const template: MenuItemConstructorOptions[] = [
    ...(mac ? [{ role: 'appMenu' as const }] : []),
    {
      label: 'File',
      submenu: [
        { label: 'Import a Log…', accelerator: 'CmdOrCtrl+O', click: () => void importLog() },
        {
          label: 'Show the Library Folder',
          click: () => void shell.openPath(service.libraryFolder),
        },
        { type: 'separator' },
        { role: mac ? 'close' : 'quit' },
      ],
    },
    { role: 'editMenu' },
    {
      label: 'View',
      submenu: [
        ...views,
        { type: 'separator' },
        { role: 'reload' },
        { role: 'resetZoom' },
        { role: 'zoomIn' },
        { role: 'zoomOut' },
        { role: 'togglefullscreen' },
      ],
    },
  ];
  Menu.setApplicationMenu(Menu.buildFromTemplate(template));
}
