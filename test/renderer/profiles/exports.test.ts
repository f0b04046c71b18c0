import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { EXPORTERS } from '#shared/export/exporters';
import { MPU_9265 } from '#shared/profile/built-in';
import { inspect, openApp } from '../../support/browser';
import { json, scratch, scratchFile } from '../../support/cli';
import { imuLines } from '../../support/imu-log';

const NAME = `<script>x</script> "a" */ =1+1`;

test('a hostile name stays text from a log, through every view, to every export', async (context) => {
  const { page, go, upload, button, field, text, figure, region, download } =
    await openApp(context);
  const header = `t (ms),"${NAME.replaceAll('"', '""')}",ay (g),az (g),gx (deg/s),gy (deg/s),=1+1 (deg/s)`;
  await go('Recordings');
  await upload(
    'Import a log',
    scratchFile('log.csv', [header, ...imuLines(20_000), ''].join('\n')),
  );
  await button('Import').click();
  await button('Save as…').click();
  expect(String(await download('Save the file'))).toMatch(/^t \(s\),.*,"?'=1\+1 \(deg\/s\)/);
  await button('Analyse noise').click();
  await figure(`Allan deviation of ${NAME}`).waitFor();
  await field('Profile').fill(NAME);
  await button('Save to profile').click();
  await text('Origin: joint fit').waitFor();
  for (const [format, { label }] of Object.entries(EXPORTERS)) {
    await field('Format').selectOption({ label });
    const saved = String(await download('Save the file'));
    if (format === 'json') expect(JSON.parse(saved).noise[0].name).toBe(NAME);
    if (['c', 'report'].includes(format)) await inspect(page, `export-${format}`);
  }
  expect(await region('Preview of the export').locator('h1').textContent()).toBe(NAME);
  expect(await page.locator('body script').count()).toBe(0);
});

test('a datasheet and a Kalibr file become profiles', async (context) => {
  const { page, go, button, enter, text, upload } = await openApp(context);
  await go('Profiles');
  await button('Enter a datasheet…').click();
  await enter('Gyroscope white noise N', '0.3 deg/√h');
  await enter('Accelerometer white noise N', '8 mg');
  await text('is not a figure of white noise').waitFor();
  await inspect(page, 'datasheet');
  await enter('Accelerometer white noise N', '400 µg/√Hz');
  await button('Make the profile').click();
  await text('entered from a datasheet').waitFor();
  expect(await page.getByRole('row', { name: /^gz/ }).textContent()).toMatch(
    /0.300 deg\/√h.*not given/s,
  );
  await inspect(page, 'profile-datasheet');
  await upload(
    'Import a profile',
    scratchFile('imu.yaml', EXPORTERS.kalibr.write(MPU_9265, {}).text),
  );
  await text('the Kalibr file "imu.yaml"').waitFor();
});

test("a filter's C is the command line's, and its matrices reach an export", async (context) => {
  const { page, go, tab, button, field, download } = await openApp(context);
  await go('Estimate');
  await tab('C code').check();
  await field('Numbers').selectOption({ label: 'float, for an Arduino' });
  await page.getByText('typedef float').waitFor();
  await inspect(page, 'estimate-code');
  const { files } = await json(
    'codegen',
    'tilt-axis',

    '--precision',
    'float',
    '--out',
    scratch(),
  );
  for (const [i, extension] of ['h', 'c'].entries())
    expect(await download(`Save tilt_axis_filter.${extension}`)).toEqual(readFileSync(files[i]));

  await tab('Steady state').check();
  await button('Save for export…').click();
  await inspect(page, 'estimate-save-matrices');
  await button('Save to profile').click();
  await field('Format').selectOption({ label: 'Python module' });
  expect(String(await download('Save the file'))).toMatch(/_FILTER_F = \[\s+\[1.0, -0.01/);
});
