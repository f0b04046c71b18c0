/** The recorder's line rate against bare serialport with its line parser, on the same kind of pty. Needs socat. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { ReadlineParser, SerialPort } from 'serialport';
import { openPorts } from '#main/acquisition/open-device';
import { Recorder } from '#main/acquisition/recorder';
import { median } from '#shared/base/numerics/statistics';
import { SIMULATORS } from '#shared/model/simulation/devices/devices';

const [LINES, ROUNDS, BAUD] = [1_000_000, 3, 115_200];
/** As often as the app asks. */
const STATUS_MS = 200;

interface Reader {
  lines(): number;
  close(): Promise<unknown>;
}

async function bare(path: string): Promise<Reader> {
  const port = new SerialPort({ path, baudRate: BAUD });
  await once(port, 'open');
  let lines = -1;
  port.pipe(new ReadlineParser()).on('data', () => lines++);
  return { lines: () => lines, close: () => new Promise((resolve) => port.close(resolve)) };
}

async function recording(port: string): Promise<Reader> {
  const ports = await openPorts([{ device: { kind: 'serial', port, baudRate: BAUD } }]);
  const recorder = await Recorder.start(ports, {
    folder: `${port}-out`,
    name: 'bench',
    durationS: null,
  });
  return { lines: () => recorder.status().rows, close: () => recorder.stop() };
}

async function linesPerSecond(
  open: (port: string) => Promise<Reader>,
  text: Buffer,
): Promise<number> {
  const folder = mkdtempSync(join(tmpdir(), 'sensorbench-'));
  const port = join(folder, 'tty');
  const socat = spawn('socat', ['-u', 'STDIN', `PTY,link=${port},raw,echo=0`]);
  while (!existsSync(port)) await setTimeout(10);
  const reader = await open(port);
  const started = performance.now();
  let sent = false;
  socat.stdin.write(text, () => (sent = true));
  for (let askedAt = 0, lines = 0; lines < LINES; await setTimeout(5)) {
    if (!sent && performance.now() - askedAt < STATUS_MS) continue;
    [lines, askedAt] = [reader.lines(), performance.now()];
  }
  const seconds = (performance.now() - started) / 1000;
  await reader.close();
  socat.kill();
  await once(socat, 'close');
  rmSync(folder, { recursive: true });
  return LINES / seconds;
}

const { header, next } = SIMULATORS.imu(1);
const text = Buffer.from(header + Array.from({ length: LINES }, next).join(''));
const ratios: number[] = [];
for (let round = 0; round < ROUNDS; round++) {
  const [theirs, ours] = [await linesPerSecond(bare, text), await linesPerSecond(recording, text)];
  console.log(`bare serialport ${theirs.toFixed(0)} lines/s, recorder ${ours.toFixed(0)} lines/s`);
  ratios.push(ours / theirs);
}
console.log(`Median ratio: ${median(ratios).toFixed(2)}`);
