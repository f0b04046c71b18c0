import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { inspect, openApp } from '../../support/browser';
import { json, scratch, scratchFile } from '../../support/cli';
import { DEGREE, FED, imuLines } from '../../support/imu-log';
import { needData } from '../../support/needs';
import { range } from '../../support/tables';

/** From a log with no rate and no units to a Kalibr file and a tilt estimate, by remedies alone. */
async function mainJob(context, file, [gyro, accel]) {
  const { page, go, upload, button, field, enter, text, figure, region, download, library } =
    await openApp(context);
  const choose = (name, unit) =>
    page.getByRole('group', { name }).getByRole('button', { name: unit, exact: true }).click();
  await go('Recordings');
  await upload('Import a log', file);
  await button('Import').click();
  await button('Analyse noise').click();
  await field('Give the sample rate').fill('fast');
  await button('Apply').click();
  await text('"fast" is not a frequency').waitFor();
  await inspect(page, 'remedy-rate');
  await field('Give the sample rate').fill('100');
  await field('Give the sample rate').press('Enter');
  await text('have no unit').scrollIntoViewIfNeeded();
  await inspect(page, 'remedy-units');
  await choose(new RegExp(`^Give the unit of ${gyro}`), 'deg/s');
  await expect.poll(() => region('Data checks').textContent()).not.toMatch(`unit of ${gyro}`);
  await choose(new RegExp(`^Give the unit of ${accel}`), 'g');
  await text(/√h|√Hz/).waitFor();
  await expect.poll(() => region('Data checks').textContent()).not.toMatch(/no unit/i);
  await button('Save to profile').click();
  await button('Export…').click();
  const kalibr = parse(String(await download('Save the file')));
  expect(await page.locator('main').innerText()).not.toMatch(/\s\(?--[a-z]/);

  const profile = join(scratch(), 'rig.json');
  const reading = [file, '--rate', 100, '--unit', 'g*=deg/s', '--unit', 'a*=g'];
  await json('allan', ...reading, '--profile', profile);
  expect(kalibr).toEqual(parse((await json('export', profile, '--format', 'kalibr')).text));

  const { name } = JSON.parse(
    readFileSync(
      join(library, 'recordings', readdirSync(join(library, 'recordings'))[0], 'recording.json'),
      'utf8',
    ),
  );
  await go('Estimate');
  await field('Model').selectOption('tilt');
  await field('Data').selectOption({ label: name });
  await field('Noise from').selectOption({ label: name });
  await enter('To (s)', '20');

  await button('Run the filters').click();
  await figure('roll').waitFor();
  const { logLikelihood } = await json(
    'estimate',
    'tilt',
    ...reading,
    '--profile',
    profile,
    '--to',
    20,
  );
  expect(await region('EKF').textContent()).toContain(logLikelihood.toFixed(1));
  return kalibr;
}

test('a log with no rate and no units is mended where each lack is met', async (context) => {
  const rows = imuLines(6000).map((line) => line.replace(/^\d+,/, ''));
  const kalibr = await mainJob(
    context,
    scratchFile('desk.csv', ['ax,ay,az,gx,gy,gz', ...rows, ''].join('\n')),
    ['gx', 'ax'],
  );
  expect(kalibr.gyroscope_noise_density / FED.gyro.white).toBeCloseTo(1, 1);
});

test('so is the real ADIS16405', async (context) => {
  const kalibr = await mainJob(context, needData(context, 'noise/adis16405.csv.gz'), [
    'gyro_x',
    'accel_x',
  ]);
  expect(kalibr.gyroscope_noise_density / DEGREE / 0.042).toBeCloseTo(1, 1);
});

test('raw counts are recognised as they are imported, and the clock can be overruled', async (context) => {
  const { page, go, upload, button, field, text, library } = await openApp(context);
  const lines = imuLines(600).map((line, i) => {
    const [ax, ay, az, gx, gy, gz] = line
      .split(',')
      .slice(1)
      .map((value, k) => Math.round(value * (k < 3 ? 16384 : 131)));
    const prefix = `I (${40 * Math.floor(i / 4) + (i % 4)}) imu:`;
    return `${prefix} Accel: X=${ax} Y=${ay} Z=${az} Gyro: X=${gx} Y=${gy} Z=${gz}\n${i % 10 ? '' : `${prefix} Baro: 1013.${i % 7} hPa\n`}`;
  });
  await go('Recordings');
  await upload('Import a log', scratchFile('esp.log', lines.join('')));
  await text('look like raw counts').waitFor();
  await inspect(page, 'remedy-preset');
  await field("Apply the sensor's preset").selectOption('mpu6050:accel=2,gyro=250');
  await button('Apply').click();
  await expect.poll(() => field('Unit of Gyro Z').inputValue()).toBe('deg/s');
  await button('Import').click();
  await text('even, fitted to late stamps').waitFor();
  await inspect(page, 'clock');
  const stored = () =>
    JSON.parse(readFileSync(join(library, 'recordings/esp/recording.json'), 'utf8')).settings.clock;
  expect(stored()).toBeUndefined();
  await field('Clock').selectOption({ label: 'uneven by design' });
  await text('uneven, as stamped').waitFor();
  expect(stored()).toBe('uneven');
  expect(await page.locator('main').innerText()).toMatch(/at 10(\.\d)? Hz/);
});

test('remedies work in the import dialog, in a calibration and in an estimate', async (context) => {
  const { page, go, upload, button, field, text, tab, region } = await openApp(context);
  const choose = (name, value) =>
    page.getByRole('group', { name }).getByRole('button', { name: value, exact: true }).click();
  await go('Recordings');
  await upload(
    'Import a log',
    scratchFile('pairs.txt', range(12, (i) => `${20 + i},${11 + 7 * i}\n`).join('')),
  );
  await choose('Choose the decimal mark', 'comma');
  await expect.poll(() => region('As read').textContent()).toContain('20.11');
  await button('Close').click();

  await go('Calibrate');
  await field('Analysis').selectOption({ label: 'Any sensor: a curve' });
  await tab('Table').check();
  await field('Points').fill(
    `x,y\n${range(30, (i) => `${i},${i * i + 9 * i + Math.sin(i * i)}\n`).join('')}`,
  );
  await button('Fit').click();
  await text('follow a pattern').waitFor();
  await inspect(page, 'remedy-degree');
  await choose('Choose another degree', '2');
  await text('follow a pattern').waitFor({ state: 'hidden' });
  expect(await field('Degree').inputValue()).toBe('2');

  await go('Recordings');
  await upload(
    'Import a log',
    scratchFile(
      'swing.csv',
      `t (s),torque,a,b\n${range(99, (i) => `${i / 50},0,0.1,7\n`).join('')}`,
    ),
  );
  await button('Import').click();
  await button('Analyse noise').waitFor();
  await go('Estimate');
  await field('Model').selectOption('pendulum');
  await field('Data').selectOption({ label: 'swing' });
  await button('Run the filters').click();
  await button('Switch off x').waitFor();
  await inspect(page, 'remedy-column');
  await choose('Choose the column of x', 'a');
  await region('EKF').waitFor();
});
