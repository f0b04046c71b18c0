import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { inspect, openApp } from '../../support/browser';
import { FED, imuLines } from '../../support/imu-log';
import { openPty } from '../../support/pty';

const ROWS = 180_000;

test('a stream in g and deg/s becomes a Kalibr file with the fed noise in SI', async (context) => {
  const device = await openPty(context);
  const { page, button, field, enter, figure, region, text, download } = await openApp(context);
  const lines = ['time_ms,ax,ay,az,gx,gy,gz', ...imuLines(ROWS)].map((line) => `${line}\r\n`);
  await inspect(page, 'record-empty');

  await field('Port').fill(device.port);
  await field('Name').fill('Bench IMU');
  await button('Start recording').click();
  await text('Waiting for data').waitFor();
  await device.send(lines.slice(0, 1000).join(''));
  await page
    .getByRole('group', { name: 'Give the unit of ax' })
    .getByRole('button', { name: 'g' })
    .click();
  await expect.poll(() => field('Unit of az').inputValue()).toBe('g');
  await enter('Unit of gx', 'deg/s');
  await expect.poll(() => field('Unit of gz').inputValue()).toBe('deg/s');

  const drawn = () =>
    figure('Angular rate')
      .locator('canvas')
      .evaluate((each) => each.toDataURL());
  const before = await drawn();
  await device.send(lines.slice(1000).join(''));
  await text('180,000').waitFor();
  await expect.poll(drawn).not.toBe(before);
  await inspect(page, 'record-live');

  await page.reload();
  await text('Recording: Bench IMU').waitFor();
  await button('Stop').click();
  await button('Analyse noise').click();
  await figure('Allan deviation of ax').waitFor();
  await inspect(page, 'noise-result');
  await button('Save to profile').click();
  await button('Export…').waitFor();
  await inspect(page, 'profile');
  await button('Export…').click();
  const preview = await region('Preview of the export').textContent();
  await inspect(page, 'profile-export');

  const saved = String(await download('Save the file'));
  expect(saved).toBe(preview);
  const kalibr = parse(saved);
  expect(kalibr.update_rate).toBe(100);
  expect(kalibr.gyroscope_noise_density / FED.gyro.white).toBeCloseTo(1, 1.7);
  expect(kalibr.accelerometer_noise_density / FED.accel.white).toBeCloseTo(1, 1.7);
  expect(kalibr.gyroscope_random_walk / FED.gyro.randomWalk).toBeCloseTo(1, 0.5);
  expect(kalibr.accelerometer_random_walk / FED.accel.randomWalk).toBeCloseTo(1, 0.5);
});

test('a missing port gets a sentence, and the simulated sensor needs none', async (context) => {
  const { page, button, field, figure, text } = await openApp(context);
  await field('Port').fill('/dev/no-such-port');
  await button('Start recording').click();
  expect(await page.getByRole('alert').textContent()).toContain('/dev/no-such-port');
  await inspect(page, 'record-failed');

  await field('Duration').fill('3s');
  await button('Try a simulated sensor').click();
  await figure('Acceleration').waitFor();
  await text(/^Saved: Simulated/).waitFor();
  await inspect(page, 'record-simulated');
});
