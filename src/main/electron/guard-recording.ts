import { dialog, powerSaveBlocker, type BrowserWindow } from 'electron';
import type { Service } from '../service/service';

/** While a recording runs, keeps the computer awake and asks before the window closes. */
export function guardRecording(service: Service, window: BrowserWindow): void {
  let blocker: number | null = null;
  service.subscribe(() => {
    if (service.isRecording) blocker ??= powerSaveBlocker.start('prevent-app-suspension');
    else if (blocker !== null) {
      powerSaveBlocker.stop(blocker);
      blocker = null;
    }
  });

  // The synchronous dialog would block this process, and with it the port.
  const confirm = async (): Promise<void> => {
    const { response } = await dialog.showMessageBox(window, {
      type: 'warning',
      message: 'A recording is running.',
      detail: 'Quitting stops it. All that has been recorded is kept.',
      buttons: ['Keep recording', 'Stop and quit'],
      defaultId: 0,
      cancelId: 0,
    });
    if (response === 1) window.destroy();
  };
  window.on('close', (event) => {
    if (!service.isRecording) return;
    event.preventDefault();
    void confirm();
  });
}
