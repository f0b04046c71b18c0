import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { inspect, openApp } from '../../support/browser';

const savedProfile = (library) =>
  JSON.parse(readFileSync(join(library, 'profiles', 'my-sensor.json'), 'utf8'));
const choose = (field, label, text) => field(label).selectOption({ label: text });

test('points captured from the simulated flex rig reach a soft-link estimate', async (context) => {
  const { page, go, button, tab, field, enter, figure, region, text, library } =
    await openApp(context);
  await go('Calibrate');
  await inspect(page, 'calibrate-empty');
  await tab('Live').check();
  await tab('Simulated').check();
  await button('Start the device').click();
  await enter('Angle (deg)', '30');
  await enter('Then step by', '20');
  for (const angle of [30, 50, 70, 90, 110]) await button(`Capture ${angle}°`).click();
  await button('Capture 130°').waitFor();
  await button('Stop').click();
  await figure('Flex sensor on voltage').waitFor();
  await expect
    .poll(() => region('Calibrate results').textContent())
    .toMatch(/Gain\s*0\.0(69|70)\d* ± .* kΩ\/deg.*30 to 110/s);
  await inspect(page, 'calibrate-flex');
  await button('Use in estimator').click();

  await region('KF adaptive').waitFor();
  await tab('Setup').check();
  const { variances } = savedProfile(library).calibrations[0];
  const row = region('Noise').getByRole('row', { name: /^Noise of flex/ });
  await expect.poll(() => row.textContent()).toContain('in "My sensor"');
  expect(
    parseFloat(await row.getByRole('cell').first().textContent()) /
      Math.sqrt(variances.linearization),
  ).toBeCloseTo(1, 2);

  // The rig's own recording has volts, which the profile turns into the bend.
  await choose(field, 'Data', 'Simulated flex rig 1');
  await text('flex sensor calibration of voltage').waitFor();
  await field('Use imu').uncheck();
  await button('Run the filters').click();
  await expect.poll(() => region('KF adaptive').textContent()).toMatch(/deflection\s*rad\s*1\.9\d/);

  await go('Recordings');
  await page.getByRole('radio', { name: /^Simulated flex rig/ }).check();
  await choose(field, 'Calibration', 'My sensor');
  await text('From the calibration: flex').waitFor();
  await go('Record');
  await tab('Simulated').check();
  await choose(field, 'Device', 'Simulated flex rig');
  await button('Start recording').click();
  await text('Recording: Simulated flex rig 2').waitFor();
  await choose(field, 'Calibration', 'My sensor');
  await text('From the calibration: flex').waitFor();
  await inspect(page, 'record-calibrated');
});

test('simulated FRED runs reach a fred estimate', async (context) => {
  const { page, go, button, tab, field, figure, region, library } = await openApp(context);
  await go('Response');
  await choose(field, 'Analysis', 'Drive identification');
  await button('Try it on a simulated example').click();
  await figure('Speed').waitFor();
  await inspect(page, 'response-drive');
  await button('Use in estimator').click();
  expect(await region('KF').textContent()).toContain('Target 10 cm');
  await tab('Setup').check();
  const { drive } = savedProfile(library);
  for (const [name, value] of [
    ['tau', drive.timeConstantS.value],
    ['b', drive.friction.value],
    ['eta', 100 * drive.voltageCoefficient.value],
    ['Noise of pulses', drive.encoderNoise],
  ]) {
    const cell = page
      .getByRole('row', { name: new RegExp(`^${name} `) })
      .getByRole('cell')
      .first();
    await expect.poll(async () => parseFloat(await cell.textContent()) / value).toBeCloseTo(1, 2);
  }
});

test('each calibration runs on its example and goes to one profile, and a pasted table is fitted', async (context) => {
  const { page, go, button, tab, field, figure, text, region, library } = await openApp(context);
  for (const [title, plot] of [
    ['Accelerometer', 'Coverage'],
    ['Gyroscope', 'Residuals'],
    ['Magnetometer', 'Size of the field'],
    ['Temperature', 'Bias of gx'],
  ]) {
    await go('Calibrate');
    await choose(field, 'Analysis', title);
    await button('Try it on a simulated example').click();
    await figure(plot).waitFor();
    if (title !== 'Gyroscope') await inspect(page, `calibrate-${title.toLowerCase()}`);
    await button('Save to profile').click();
    await page
      .getByRole('region', { name: new RegExp(`^${title} calibration`) })
      .first()
      .waitFor();
  }
  await inspect(page, 'profiles-calibrations');
  expect(savedProfile(library).calibrations.map(({ correction }) => correction.kind)).toEqual([
    'accel',
    'gyro',
    'mag',
    'thermal',
    'thermal',
    'thermal',
  ]);

  await go('Calibrate');
  await choose(field, 'Analysis', 'Any sensor: a curve');
  await tab('Table').check();
  await field('Points').fill('load (N)\treading (mV)\n0\t1,0\n10\t21,1');
  await button('Fit').click();
  await text('2 points at 2 levels').waitFor();
  await field('Points').fill('load (N)\treading (mV)\n0\t1,0\n10\t21,1\n20\t41,0\n30\t61,1');
  await button('Fit').click();
  await figure('Calibration curve').waitFor();
  expect(await region('Calibrate results').textContent()).toContain('through 4 points');
  await inspect(page, 'calibrate-curve');
});

test('a guided sweep drives the simulated rig, and live poses are counted as they come', async (context) => {
  const { page, go, button, tab, field, enter, figure, text } = await openApp(context);
  await go('Response');
  await tab('Live').check();
  await tab('Simulated').check();
  await button('Start the device').click();
  await field('Frequencies (Hz)').fill('4, 6, 9, 13');
  await enter('Each for (s)', '2');
  await button('Start the sweep').click();
  await text('Drive it at 9 Hz').waitFor();
  await button('Start the device').waitFor();
  await page.getByRole('rowheader', { name: '12.74' }).waitFor();
  await figure('Phase').waitFor();
  await inspect(page, 'response-bode');

  await go('Calibrate');
  await choose(field, 'Analysis', 'Accelerometer');
  await tab('Live').check();
  await tab('Simulated').check();
  await button('Start the device').click();
  await text(/Not enough yet.*Only 2 still poses/).waitFor();
  await inspect(page, 'calibrate-live');
});
