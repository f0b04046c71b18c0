/** 24 hours of a 100 Hz, six-axis IMU through a pseudo-terminal, sped up, with a page watching. Linux only. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { chromium } from 'playwright-core';
import { readManifest } from '#main/library/recording/recording-files';
import { readRecording } from '#main/library/recording/recording-reader';
import { formatCount } from '#shared/base/format';
import { toDataset } from '#shared/data/reading/to-dataset';
import { SIMULATORS } from '#shared/model/simulation/devices/devices';

const [HOURS, ROWS_PER_HOUR, ROWS_PER_WRITE] = [24, 360_000, 1000];
/** 600 times the true pace. */
const WRITE_MS = 1000 / 60;
/** Memory is read after this long at the true pace. */
const SETTLE_S = 40;

const library = mkdtempSync(join(tmpdir(), 'sensorbench-'));
const port = join(library, 'tty');
const socat = spawn('socat', ['-u', 'STDIN', `PTY,link=${port},raw,echo=0`]);
const service = spawn(process.execPath, [
  'out/main/cli.js',
  'serve',
  '--json',
  '--library',
  library,
]);
const [printed] = (await once(service.stdout, 'data')) as [Buffer];
const browser = await chromium.launch({
  executablePath: process.env.BROWSER ?? '/usr/bin/chromium',
  args: ['--disable-background-networking', '--disable-component-update'],
});

try {
  const page = await browser.newPage();
  const devTools = await page.context().newCDPSession(page);
  const imu = SIMULATORS.imu(1);
  let rows = 0;

  const send = async (count: number, waitMs: number): Promise<void> => {
    rows += count;
    const text = Array.from({ length: count }, imu.next).join('');
    await Promise.all([
      new Promise((resolve) => socat.stdin.write(text, resolve)),
      setTimeout(waitMs),
    ]);
  };
  const memoryAt = async (hours: number): Promise<number[]> => {
    while (rows < hours * ROWS_PER_HOUR - 100 * SETTLE_S) await send(ROWS_PER_WRITE, WRITE_MS);
    while (rows < hours * ROWS_PER_HOUR) await send(10, 100);
    await page.getByText(formatCount(rows), { exact: true }).waitFor();
    await devTools.send('HeapProfiler.collectGarbage');
    const { usedSize } = await devTools.send('Runtime.getHeapUsage');
    const resident = /VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${service.pid}/status`, 'utf8'));
    return [Number(resident?.[1]) * 1024, usedSize];
  };

  while (!existsSync(port)) await setTimeout(10);
  await page.goto((JSON.parse(printed.toString()) as { address: string }).address);
  await page.getByLabel('Port', { exact: true }).first().fill(port);
  await page.getByLabel('Name', { exact: true }).first().fill('night');
  await page.getByRole('button', { name: 'Start recording' }).click();
  await page.getByText('Waiting for data').waitFor();
  socat.stdin.write(imu.header);
  await send(ROWS_PER_WRITE, 0);
  if (process.argv.includes('--live-noise'))
    await page.getByRole('radio', { name: 'Live noise' }).check();

  const [first, last] = [await memoryAt(1), await memoryAt(HOURS)];
  ["The service's memory", "The page's heap"].forEach((what, i) => {
    const [from, to] = [first[i], last[i]].map((bytes) => (bytes / 1e6).toFixed(1));
    console.log(
      `${what}: ${from} MB after 1 h, ${to} MB after ${HOURS} h, ratio ${(last[i] / first[i]).toFixed(2)}`,
    );
  });
  await page.getByRole('button', { name: 'Stop', exact: true }).click();
  await page.getByText('Saved: night').waitFor();

  const folder = join(library, 'recordings/night');
  const stored = toDataset(await readRecording(folder, readManifest(folder), () => {}));
  console.log(
    `${stored.rows} of ${rows} rows stored, ${stored.timeline?.breaks.length} gaps, ${stored.rejected.count} rejected`,
  );
} finally {
  await browser.close();
  for (const child of [service, socat]) child.kill();
  await once(service, 'close');
  rmSync(library, { recursive: true });
}
