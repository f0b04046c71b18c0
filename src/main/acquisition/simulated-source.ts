import { randomInt } from 'node:crypto';
import { SIMULATED_IMU, simulatedImu } from '#shared/simulation/simulated-imu';
import type { ByteSource } from './byte-source';

const TICK_MS = 20;

/** A still MPU-9265 that sends its bytes in real time. */
export function simulatedSource(): ByteSource {
  let timer: NodeJS.Timeout | undefined;
  return {
    capture: { kind: 'simulated', device: SIMULATED_IMU.name },
    listen({ onData }) {
      const { header, nextLine } = simulatedImu(randomInt(2 ** 31));
      const started = performance.now();
      let sent = 0;
      onData(Buffer.from(header));
      timer = setInterval(() => {
        const due = Math.floor(((performance.now() - started) / 1000) * SIMULATED_IMU.rateHz);
        onData(Buffer.from(Array.from({ length: due - sent }, nextLine).join('')));
        sent = due;
      }, TICK_MS);
    },
    close: async () => clearInterval(timer),
  };
}
