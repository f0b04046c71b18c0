import type { Device } from '#shared/api/calls';
import type { ByteSource } from './byte-source';
import { openSerial } from './serial-source';
import { simulatedSource } from './simulated-source';

export async function openDevice(device: Device): Promise<ByteSource> {
  return device.kind === 'serial'
    ? openSerial(device.port, device.baudRate)
    : simulatedSource(device.name ?? 'imu');
}
