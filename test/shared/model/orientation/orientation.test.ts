import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { orient } from '#shared/model/orientation/orient';
import { json, scratch } from '../../../support/cli';
import { needData } from '../../../support/needs';
import { columnsOf, datasetOf, range, read } from '../../../support/tables';

const DEGREE = Math.PI / 180;
const BROAD = 'estimation/broad-02.csv.gz';

/** An IMU with its x axis east that rolls by angle(t), in a field that points north and down. */
function rolling(suffix, angle, rate) {
  const column = (of) => range(1000, (row) => of(angle(row / 100)));
  const columns = {
    'gx (rad/s)': column(() => rate),
    'gy (rad/s)': column(() => 0),
    'gz (rad/s)': column(() => 0),
    'ax (g)': column(() => 0),
    'ay (g)': column(Math.sin),
    'az (g)': column(Math.cos),
    'mx (uT)': column(() => 0),
    'my (uT)': column((roll) => 20 * Math.cos(roll) - 40 * Math.sin(roll)),
    'mz (uT)': column((roll) => -20 * Math.sin(roll) - 40 * Math.cos(roll)),
  };
  return Object.fromEntries(
    Object.entries(columns).map(([name, values]) => [name.replace(' ', `${suffix} `), values]),
  );
}

test.each([false, true])(
  'a known roll is found from the first row on (magnetometer: %s)',
  (magnetometer) => {
    const { columns } = orient(
      datasetOf(
        rolling('', (t) => 0.4 + 0.1 * t, 0.1),
        100,
      ),
      { magnetometer },
    );
    const { roll, pitch, yaw } = columnsOf({ channels: columns });
    for (const row of [0, 500, 999]) {
      expect([roll[row] - (0.4 + row / 1000), pitch[row], yaw[row]]).toEqual(
        range(3, () => expect.closeTo(0, 2)),
      );
    }
  },
);

test('the turn between two IMUs is a channel', () => {
  const both = { ...rolling('1', (t) => 0.1 * t, 0.1), ...rolling('2', (t) => 0.3 + 0.1 * t, 0.1) };
  const { columns } = orient(datasetOf(both, 100), { second: ['g*2', 'a*2'] });
  const { relative_x, relative_y } = columnsOf({ channels: columns });
  expect([relative_x[700], relative_y[700]]).toEqual([
    expect.closeTo(0.3, 2),
    expect.closeTo(0, 2),
  ]);
});

test.for([
  [['--beta', 0.12, '--magnetometer'], { total: 1.497, inclination: 0.802 }],
  [['--beta', 0.12], { inclination: 0.927 }],
  [['--beta', 0.033], { inclination: 0.606 }],
])("BROAD's errors are met with %j", async ([options, published], context) => {
  const { rmse } = await json(
    'orient',
    needData(context, BROAD),
    '--score-where',
    'moving',
    ...options,
  );
  for (const [part, degrees] of Object.entries(published))
    expect(rmse[part] / DEGREE).toBeCloseTo(degrees, 2);
});

test("the smoothed tilt model beats Madgwick's filter on BROAD, with its own settings", async (context) => {
  const [file, out] = [needData(context, BROAD), join(scratch(), 'tilt.csv')];
  await json('estimate', 'tilt', file, '--filter', 'ekf', '--smooth', '--out', out);
  const { gravity_x, gravity_y, gravity_z } = columnsOf(read(readFileSync(out, 'utf8')));
  const truth = columnsOf(read(String(gunzipSync(readFileSync(file)))));
  const errors = truth.moving.flatMap((moving, row) => {
    const [w, x, y, z] = ['w', 'x', 'y', 'z'].map((part) => truth[`true_q${part}`][row]);
    const up = [2 * (x * z - w * y), 2 * (w * x + y * z), 1 - 2 * (x * x + y * y)];
    const found = [gravity_x[row], gravity_y[row], gravity_z[row]];
    return moving && !Number.isNaN(w)
      ? Math.hypot(...found.map((part, i) => part / Math.hypot(...found) - up[i]))
      : [];
  });
  expect(
    Math.sqrt(errors.reduce((sum, error) => sum + error ** 2, 0) / errors.length) / DEGREE,
  ).toBeLessThan(0.606);
});
