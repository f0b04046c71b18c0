/** serialport aborts the process if it is loaded in a worker, so only the main thread comes here. */
import { statSync } from 'node:fs';
import type { PortList } from '#shared/api/results';
import { InputError, messageOf } from '#shared/base/problems/input-error';
import { warning } from '#shared/base/problems/problem';
import type { ByteSource } from './byte-source';

/** Also keeps the event loop turning: on some Node versions serialport delivers only then. */
const WATCH_MS = 50;
const SILENCE_MS = 500;

export async function listPorts(): Promise<PortList> {
  const { SerialPort } = await import('serialport');
  try {
    const ports = (await SerialPort.list()).map((port) => ({
      path: port.path,
      manufacturer: port.manufacturer ?? null,
      serialNumber: port.serialNumber ?? null,
      vendorId: port.vendorId ?? null,
      productId: port.productId ?? null,
    }));
    // USB devices first: a PC lists many built-in ports that lead nowhere.
    return { ports: ports.sort((a, b) => Number(!a.vendorId) - Number(!b.vendorId)), problems: [] };
  } catch (error) {
    const reason = messageOf(error).includes('udevadm')
      ? 'udevadm is not installed'
      : messageOf(error);
    return {
      ports: [],
      problems: [
        warning(
          'portsUnlisted',
          `Ports cannot be listed (${reason}). A typed path, such as /dev/ttyUSB0, still works.`,
        ),
      ],
    };
  }
}

/** What a failure to open a port means, from the system's wording on Linux, macOS or Windows. */
export function explainOpenFailure(path: string, message: string): string {
  if (/no such|not found|ENOENT/i.test(message)) {
    return `There is no port ${path}. Check the cable, and look at the list of ports for its name.`;
  }
  if (/busy|lock|temporarily unavailable|access denied/i.test(message)) {
    return `${path} is in use. Close the program that has it open, such as the Arduino serial monitor.`;
  }
  if (/permission denied|not permitted/i.test(message)) {
    return (
      `Permission to open ${path} was denied. On Linux, run "sudo usermod -aG dialout $USER", ` +
      'then log out and in again.'
    );
  }
  return `${path} cannot be opened as a serial port: ${message.replace(/^Error:? /, '')}.`;
}

export async function openSerial(path: string, baudRate: number): Promise<ByteSource> {
  const { SerialPort } = await import('serialport');
  const port = new SerialPort({ path, baudRate, autoOpen: false });
  try {
    // serialport would open any file for writing before it found out.
    if (process.platform !== 'win32' && !statSync(path).isCharacterDevice())
      throw new Error('it is not a device');
    await new Promise<void>((resolve, reject) =>
      port.open((error) => (error ? reject(error) : resolve())),
    );
  } catch (error) {
    throw new InputError('portUnavailable', explainOpenFailure(path, messageOf(error)));
  }
  // Boards with native USB send nothing until DTR is set. A pty has no such line, which is fine.
  port.set({ dtr: true, rts: true }, () => {});

  let watchdog: NodeJS.Timeout | undefined;
  return {
    capture: { kind: 'serial', port: path, baudRate },
    listen({ onData, onLost }) {
      const lost = (): void => onLost(`${path} was unplugged or closed.`);
      let heard = performance.now();
      port.on('data', (bytes: Buffer) => {
        heard = performance.now();
        onData(bytes);
      });
      port.on('close', lost).on('error', lost);
      // An unplugged port may give no event on Linux, but it no longer answers for its settings.
      watchdog = setInterval(() => {
        if (process.platform !== 'linux' || performance.now() - heard < SILENCE_MS) return;
        heard = performance.now();
        port.port?.getBaudRate().catch(lost);
      }, WATCH_MS);
    },
    send: (line) => void port.write(`${line}\n`),
    async close() {
      clearInterval(watchdog);
      // Our own closing is no unplugging.
      port.removeAllListeners('close');
      if (port.isOpen) await new Promise((resolve) => port.close(resolve));
    },
  };
}
