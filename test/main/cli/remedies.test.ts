import { statSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { json, run, scratch, scratchFile } from '../../support/cli';
import { imuLines, imuLog } from '../../support/imu-log';
import { range } from '../../support/tables';

/** The flags that a message offers, each with the first of its choices. */
const offered = (text) =>
  [...text.matchAll(/\((--[^()]+)\)/g)].flatMap(([, flags]) =>
    flags.match(/(?:'[^']*'|[^\s'])+/g).map((word) => word.replace(/\|.*/, '').replaceAll("'", '')),
  );

const untimed = (header) =>
  scratchFile(
    'log.csv',
    [header, ...imuLines(2000).map((line) => line.replace(/^\d+,/, '')), ''].join('\n'),
  );

test('the units that a note offers can be pasted, whatever the names', async () => {
  const call = ['allan', untimed('Acc X,Acc Y,Acc Z,gx,gy,"gz, raw"'), '--rate', 100];
  const { problems, warnings } = await json(...call);
  expect(problems).toMatchObject([
    {
      kind: 'unitProposed',
      level: 'note',
      remedies: [{ set: 'unit', of: ['Acc X', 'Acc Y', 'Acc Z'], value: 'g' }],
    },
    { kind: 'unitProposed', remedies: [{ set: 'unit', value: 'deg/s' }] },
  ]);
  const mended = await json(...call, ...warnings.flatMap(offered));
  expect([mended.problems, mended.channels.map(({ unit }) => unit).join()]).toEqual([
    [],
    'm/s^2,m/s^2,m/s^2,rad/s,rad/s,rad/s',
  ]);
});

test('a column that rises is offered as the time', async () => {
  const log = scratchFile(
    'log.csv',
    `v,clock\n${range(300, (i) => `${Math.sin(i * i)},${i / 50}\n`).join('')}`,
  );
  const { stderr } = await run('allan', log);
  expect(stderr).toMatch(
    /Give the sample rate \(--rate HZ\), or choose the time column \(--time clock\)\.\n$/,
  );
  expect((await json('allan', log, '--time', 'clock')).rateHz).toBe(50);
});

test("a stored warning's remedy is told with every export, as one for the analysis", async () => {
  const profile = join(scratch(), 'rig.json');
  const log = untimed('ax (g),ay (g),az (g),gx (deg/s),gy (deg/s),gz (deg/s)');
  await json('allan', log, '--rate', 100, '--scale', 'ax,ay,az=9.81', '--profile', profile);
  const { problems, warnings } = await json('export', profile, '--format', 'kalibr');
  expect(problems.at(-1)).toMatchObject({
    kind: 'unit',
    remedies: [{ set: 'scale', value: '1', earlier: true }],
  });
  expect(warnings.at(-1)).toMatch(
    /--scale ax,ay,az=1\), then analyse and save to the profile again\.$/,
  );
});

test('a flag that the command lacks is given with the command that has it', async () => {
  const out = join(scratch(), 'stored');
  await json('import', scratchFile('log.csv', imuLog(70_000)), '--out', out);
  const samples = join(out, 'samples.arrows');
  truncateSync(samples, statSync(samples).size - 100);
  expect((await json('info', out)).warnings).toEqual([
    expect.stringContaining('(sensorbench annotate RECORDING --reparse)'),
  ]);
  expect(await json('annotate', out, '--reparse')).toMatchObject({ rows: 70_000, problems: [] });
});
