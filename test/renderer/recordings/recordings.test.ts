import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { inspect, openApp, screenshot } from '../../support/browser';
import { json, scratchFile } from '../../support/cli';
import { imuLines, imuLog } from '../../support/imu-log';
import { needData } from '../../support/needs';
import { zipFile } from '../../support/zip';

test('a gzipped log is previewed, zoomed, renamed, saved and deleted', async (context) => {
  const app = await openApp(context);
  const { page, go, upload, button, field, enter, figure, region, text, download } = app;
  await go('Recordings');
  await inspect(page, 'recordings-empty');
  await upload('Import a log', scratchFile('desk.csv.gz', gzipSync(imuLog(60_000))));
  expect(await region('As read').textContent()).toContain('gz');
  await inspect(page, 'import');
  await button('Import').click();
  await text('60,000').waitFor();
  await inspect(page, 'recordings');

  const box = await figure('Acceleration').locator('.u-over').boundingBox();
  await page.mouse.move(box.x + 0.25 * box.width, box.y + 20);
  await page.mouse.down();
  await page.mouse.move(box.x + 0.5 * box.width, box.y + 20, { steps: 4 });
  await page.mouse.up();
  await expect.poll(async () => Number(await field('From (s)').inputValue())).toBeCloseTo(150, -1);
  expect(Number(await field('To (s)').inputValue())).toBeCloseTo(300, -1);

  await enter('From (s)', '10');
  await enter('To (s)', '11');
  await button('Save as…').click();
  await inspect(page, 'save-as');
  const csv = String(await download('Save the file'))
    .trim()
    .split(/\r?\n/);
  expect(csv[0]).toBe('t (s),ax (g),ay (g),az (g),gx (deg/s),gy (deg/s),gz (deg/s)');
  expect(csv).toHaveLength(102);
  const numbers = (line) => line.split(',').slice(1).map(Number);
  expect(numbers(csv[1])).toEqual(numbers(imuLines(60_000)[1000]));
  await inspect(page, 'recordings-zoomed');
  expect(String(await download('Save Acceleration as PNG')).slice(1, 4)).toBe('PNG');

  const name = '<img src=x> "desk"';
  await enter('Name', name);
  await enter('Notes', 'On foam');
  await page.reload();
  await go('Recordings');
  await page.getByRole('radio', { name }).check();
  expect(await field('Notes').inputValue()).toBe('On foam');

  const stored = () => readdirSync(join(app.library, 'recordings'));
  await button(`Delete "${name}"`).click();
  await button('Keep it').click();
  expect(stored()).toHaveLength(1);
  await button(`Delete "${name}"`).click();
  await inspect(page, 'delete');
  await button('Delete for good').click();
  await text('No recordings yet').waitFor();
  expect(stored()).toEqual([]);
});

test('a file of words is refused, and a log with no time asks for its rate', async (context) => {
  const { page, go, upload, button, enter, figure } = await openApp(context);
  await go('Recordings');
  await upload('Import a log', scratchFile('words.txt', 'Nothing here\nbut words\n'));
  expect(await page.getByRole('alert').textContent()).toContain('words.txt');
  expect(await button('Import').isDisabled()).toBe(true);
  await inspect(page, 'import-failed');
  await button('Close').click();

  const untimed = imuLines(3000).map((line) => line.replace(/^\d+,/, ''));
  await upload('Import a log', scratchFile('bare.txt', untimed.join('\n')));
  await button('Import').click();
  await figure('Value').first().waitFor();
  await button('Analyse noise').click();
  expect(await page.getByRole('alert').textContent()).toMatch(/sample rate/);
  await inspect(page, 'noise-failed');
  await button('Open the recording').click();
  await enter('Sample rate (Hz)', '100');
  await page.getByText('100 Hz, from').waitFor();
  await button('Analyse noise').click();
  await figure('Allan deviation of c1').waitFor();
  await inspect(page, 'noise-no-units');
});

test('two files are joined, and one log of an archive is chosen', async (context) => {
  const { page, go, upload, button, region, field } = await openApp(context);
  const part = (header, from) =>
    [
      header,
      ...imuLines(500).map((line) =>
        line.split(',').filter((_, i) => i === 0 || (i >= from && i < from + 3)),
      ),
      '',
    ].join('\n');
  const logs = { 'accel.csv': part('t (ms),ax,ay,az', 1), 'gyro.csv': part('t (ms),gx,gy,gz', 4) };
  const files = Object.entries(logs).map((log) => scratchFile(...log));
  await go('Recordings');
  await upload('Import a log', files);
  expect(await region('As read').textContent()).toMatch(/az.*gz/s);
  await inspect(page, 'import-joined');
  await button('Import').click();

  await upload('Import a log', zipFile(logs));
  await field('gyro.csv').waitFor();
  await inspect(page, 'import-choose');
  await field('gyro.csv').check();
  expect(await region('As read').textContent()).not.toContain('az');
});

test('every public sample opens with no options', async (context) => {
  const folder = needData(context, 'formats');
  const { page, go, upload, button, text } = await openApp(context);
  await go('Recordings');
  for (const file of readdirSync(folder)) {
    const { rows } = await json('info', join(folder, file));
    await upload('Import a log', join(folder, file));
    await button('Import').click({ trial: true });
    await screenshot(page, `import-${file}`);
    await button('Import').click();
    await page.getByRole('dialog').waitFor({ state: 'detached' });
    await text(new RegExp(`^${rows.toLocaleString('en-US')}$`)).waitFor();
  }
  expect(await page.getByRole('radio', { name: /ros2/ }).count()).toBe(1);
});

test('a channel that varies only by rounding is plotted as flat', async (context) => {
  const { page, errors, go, upload, button, figure } = await openApp(context);
  const lines = Array.from({ length: 200 }, (_, i) => `${i},${9 + (i % 2) * 2 ** -49}\n`);
  await go('Recordings');
  await upload('Import a log', scratchFile('flat.csv', `t (s),ax (g)\n${lines.join('')}`));
  await button('Import').click();
  await figure('Acceleration').locator('.u-over').waitFor();
  await inspect(page, 'recordings-flat');
  expect(errors).toEqual([]);
});
