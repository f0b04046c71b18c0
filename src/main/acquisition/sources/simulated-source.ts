import { randomInt } from 'node:crypto';
import { DEVICES, type DeviceName } from '#shared/model/simulation/devices/device-names';
import type { ByteSource } from './byte-source';

const TICK_MS = 20;

/** A simulated device that sends its bytes in real time. */
export async function simulatedSource(name: DeviceName): Promise<ByteSource> {
  const { SIMULATORS } = await import('#shared/model/simulation/devices/devices');
  const { header, rateHz, next, command } = SIMULATORS[name](randomInt(2 ** 31));
  let timer: NodeJS.Timeout | undefined;
  return {
    capture: { kind: 'simulated', device: DEVICES[name].name },
    listen({ onData }) {
      const started = performance.now();
      let sent = 0;
      onData(Buffer.from(header));
      timer = setInterval(() => {
        const due = Math.floor(((performance.now() - started) / 1000) * rateHz);
        onData(Buffer.from(Array.from({ length: due - sent }, next).join('')));
        sent = due;
      }, TICK_MS);
    },
    send: (line) => command?.(line),
    close: async () => clearInterval(timer),
  };
}
