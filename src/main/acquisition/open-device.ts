import type { Device, WantedPort } from '#shared/api/calls';
import { InputError } from '#shared/base/problems/input-error';
import { parseFrameLayouts } from '#shared/data/stream/frame-layout';
import type { OpenPort } from './recorder';
import type { ByteSource } from './sources/byte-source';
import { findPortAgain, isPassingName, usbPortAt } from './sources/find-port-again';
import { reconnecting } from './sources/reconnecting-source';
import { listPorts, openSerial } from './sources/serial-source';
import { simulatedSource } from './sources/simulated-source';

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
  if (twice) throw new InputError('portTwice', `${twice} is given twice.`);
  for (const { textOptions } of wanted)
    if (textOptions?.frame) parseFrameLayouts(textOptions.frame);
  const tried = await Promise.allSettled(wanted.map(({ device }) => openDevice(device)));
  const opened = tried.flatMap((each) => (each.status === 'fulfilled' ? each.value : []));
  const failed = tried.find((each) => each.status === 'rejected');
  if (!failed) return opened.map((device, i) => ({ device, textOptions: wanted[i].textOptions }));
  await Promise.all(opened.map((device) => device.close()));
  throw failed.reason;
}
