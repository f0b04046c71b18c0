import { join } from 'node:path';
import { expect, test } from 'vitest';
import { inspect, openApp } from '../../support/browser';
import { json, scratch, scratchFile } from '../../support/cli';
import { imuLog } from '../../support/imu-log';

test('a newcomer reaches every noise plot with no hardware and no files', async (context) => {
  const { page, go, button, tab, figure, region, text, download } = await openApp(context);
  await go('Noise');
  await inspect(page, 'noise-empty');
  await button('Analyse a simulated 2-hour log').click();
  await button('Cancel').click();
  await button('Analyse a simulated 2-hour log').click();
  await tab('gx').check();
  expect(await region('White noise').textContent()).toMatch(/9\.[678]\d+e-5.*deg\/√h/s);
  await text('simulated').waitFor();
  await inspect(page, 'noise-example');

  const before = await region('White noise').textContent();
  const handle = page.getByRole('slider', { name: 'End of the range of N' });
  const { x, y } = await handle.boundingBox();
  await page.mouse.move(x + 7, y + 5);
  await page.mouse.down();
  await page.mouse.move(x + 250, y + 5, { steps: 4 });
  await page.mouse.up();
  expect(await region('White noise').textContent()).not.toBe(before);
  await button('Reset').click();
  expect(await region('White noise').textContent()).toBe(before);
  expect(String(await download('Save Allan deviation of gx as CSV'))).toMatch(
    /Simulated \(rad\/s\)/,
  );

  for (const [name, title] of [
    ['Spectrum', 'Power spectral density of gx'],
    ['Histogram', 'Histogram of gx'],
    ['All channels', 'Allan deviation of gx and its like'],
  ]) {
    await tab(name).check();
    await figure(title).waitFor();
    await inspect(page, `noise-${name.toLowerCase().replace(' ', '-')}`);
  }
});

test('repeated runs show the figures that the command line gives', async (context) => {
  const library = scratch();
  const folders = [1, 2, 3].map((run) => join(library, 'recordings', `run-${run}`));
  for (const [seed, folder] of folders.entries()) {
    await json('import', scratchFile('log.csv', imuLog(20_000, 100, seed)), '--out', folder);
  }
  const { repeatability } = await json('allan', ...folders, '--columns', 'gx');

  const { page, go, button, field, tab } = await openApp(context, library);
  await go('Noise');
  for (const run of [1, 2, 3]) await page.getByRole('checkbox', { name: `run-${run}` }).check();
  await field('Channels').fill('gx');
  await button('Analyse noise').click();
  await tab('Runs').check();
  const row = await page.getByRole('row', { name: /^N / }).textContent();
  expect(row).toContain(repeatability[0].white.mean.toExponential(2));
  expect(row).toContain('3 of 3 runs');
  await inspect(page, 'noise-runs');
});

test('correcting a unit withdraws the figures that were found with the wrong one', async (context) => {
  const library = scratch();
  await json(
    'import',
    scratchFile('log.csv', imuLog(5000, 100, 1)),
    '--out',
    join(library, 'recordings', 'log'),
  );
  const { page, go, button, enter, text, region } = await openApp(context, library);
  await go('Noise');
  await page.getByRole('checkbox', { name: /^log/ }).check();
  await button('Analyse noise').click();
  const before = await region('White noise').textContent();
  await go('Recordings');
  await page.getByRole('radio', { name: /^log/ }).check();
  await enter('Scale of ax', '2');
  await go('Noise');
  await text('The recording has changed').waitFor();
  expect(await button('Save to profile').count()).toBe(0);
  await button('Analyse again').click();
  expect(await region('White noise').textContent()).not.toBe(before);
});
