import type { Device, WantedPort } from '#shared/api/calls';
import { InputError } from '#shared/errors/input-error';
import { parseFrameLayout } from '#shared/stream/frame-layout';
import type { ByteSource } from './byte-source';
import { findPortAgain, isPassingName, usbPortAt } from './find-port-again';
import { reconnecting } from './reconnecting-source';
import type { OpenPort } from './recorder';
import { listPorts, openSerial } from './serial-source';
import { simulatedSource } from './simulated-source';

async function openDevice(device: Device): Promise<ByteSource> {
  if (device.kind !== 'serial') return simulatedSource(device.name ?? 'imu');
  const { port, baudRate } = device;
  if (isPassingName(port)) return openSerial(port, baudRate);
  const { ports: before } = await listPorts();
  return reconnecting(await openSerial(port, baudRate), async () => {
    const now = usbPortAt(port, before) ? (await listPorts()).ports : [];
    const path = findPortAgain(port, before, now);
    return path === null ? null : openSerial(path, baudRate);
  });
}

/** All of them, or none. */
export async function openPorts(wanted: readonly WantedPort[]): Promise<OpenPort[]> {
  const paths = wanted.flatMap(({ device }) => (device.kind === 'serial' ? device.port : []));
  const twice = paths.find((path, index) => paths.indexOf(path) < index);
  if (twice) throw new InputError(`${twice} is given twice.`);
  for (const { textOptions } of wanted) if (textOptions?.frame) parseFrameLayout(textOptions.frame);
  const tried = await Promise.allSettled(wanted.map(({ device }) => openDevice(device)));
  const opened = tried.flatMap((each) => (each.status === 'fulfilled' ? each.value : []));
  const failed = tried.find((each) => each.status === 'rejected');
  if (!failed) return opened.map((device, i) => ({ device, textOptions: wanted[i].textOptions }));
  await Promise.all(opened.map((device) => device.close()));
  throw failed.reason;
}
