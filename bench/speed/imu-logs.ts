/** Still 6-axis logs at 100 Hz, from the simulator. */
import { appendFileSync, existsSync, writeFileSync } from 'node:fs';
import { SIMULATORS } from '#shared/model/simulation/devices/devices';
import { scratch, sensorbench } from './measure';

const ROWS_PER_MINUTE = 6000;

export function imuCsv(minutes: number): string {
  const path = scratch(`${minutes}.csv`);
  if (existsSync(path)) return path;
  const { header, next } = SIMULATORS.imu(1);
  writeFileSync(path, `t (s),${header.trim().split(',').slice(1)}\n`);
  for (let row = 0; row < minutes * ROWS_PER_MINUTE;) {
    const lines = Array.from({ length: ROWS_PER_MINUTE }, () => {
      const cells = next()
        .split(',')
        .slice(1)
        .map((cell) => Number(cell).toFixed(6));
      return `${(row++ / 100).toFixed(2)},${cells}\n`;
    });
    appendFileSync(path, lines.join(''));
  }
  return path;
}

export function imuRecording(minutes: number): string {
  const folder = scratch(`recordings/${minutes}`);
  if (!existsSync(folder)) sensorbench('import', imuCsv(minutes), '--out', folder);
  return folder;
}
