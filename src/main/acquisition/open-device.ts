import type { Device } from '#shared/api/calls';
import type { ByteSource } from './byte-source';
import { findPortAgain, isPassingName } from './find-port-again';
import { reconnecting } from './reconnecting-source';
import { listPorts, openSerial } from './serial-source';
import { simulatedSource } from './simulated-source';

export async function openDevice(device: Device): Promise<ByteSource> {
  if (device.kind !== 'serial') return simulatedSource(device.name ?? 'imu');
  const { port, baudRate } = device;
  if (isPassingName(port)) return openSerial(port, baudRate);
  const { ports: before } = await listPorts();
  const isUsb = before.some(({ path, vendorId }) => path === port && vendorId);
  return reconnecting(await openSerial(port, baudRate), async () => {
    const path = isUsb ? findPortAgain(port, before, (await listPorts()).ports) : port;
    return path === null ? null : openSerial(path, baudRate);
  });
}
