import fc from 'fast-check';
import { expect, test } from 'vitest';
import { gaussianSource } from '#shared/base/numerics/gaussian';
import { summarise } from '#shared/data/summary/summary';
import { toDataset } from '#shared/data/reading/to-dataset';
import { TextParser } from '#shared/data/stream/text-parser';
import { TableBuilder } from '#shared/data/table/table-builder';
import { scratchFile } from '../../../support/cli';
import { load } from '../../../support/imported';
import { said } from '../../../support/problems';
import { columnsOf, parseTable, range, read } from '../../../support/tables';

const numRuns = Number(process.env.RUNS ?? 150);
const of = (...choices) => fc.constantFrom(...choices);

/** A group prints one to four values. */
const group = fc.record({
  count: fc.integer({ min: 1, max: 4 }),
  title: of('', '% ', '%: ', '%=', '%,', '[%] ', '"%": '),
  brackets: of(['', ''], ['(', ')'], ['[ ', ' ]'], ['{', '}'], ['<', '>']),
  label: of('', '%:', '% = ', '%=', '"%": ', '% ', '%'),
  letters: of('xyzw', 'XYZW', ['left', 'right', 'front', 'back'], ['A0:', 'A1:', 'A2:', 'A3:']),
  unit: of('', ' g', 'V', ' m/s^2', ' °C', '%', ' (dps)'),
  between: of(', ', ' ', '\t', ';', ' | ', '  '),
  endsLine: fc.boolean(),
  heading: fc.boolean(),
});
const template = fc.record({
  groups: fc.array(group, { minLength: 1, maxLength: 4 }),
  prefix: of('', '$', '/*', '#', 'I (%) imu: ', '[%] ', '\x1b[0;32m', 'MPU6050 '),
  suffix: of('', ';', '*/', ' OK', '\x1b[0m'),
  rule: of(null, '', '-----'),
  banner: of([], ['Starting MPU6050 at 0x68', 'Range: 2 g', 'ready']),
  decimals: of(0, 2, 4),
  width: of(0, 10),
  seed: fc.nat(),
});

const TITLES = ['Accel', 'Gyro', 'Mag', 'Flex'];

function print({ groups, prefix, suffix, rule, banner, decimals, width, seed }, samples) {
  const gaussian = gaussianSource(seed);
  const truth = groups.map(({ count }) => range(count, () => []));
  const lines = range(samples, (k) => {
    const own = [];
    let line = [];
    groups.forEach(
      ({ count, title, brackets, label, letters, unit, between, endsLine, heading }, g) => {
        const cells = range(count, (i) => {
          const text = (150 * (4 * g + i) - 400 + 5 * gaussian()).toFixed(decimals);
          truth[g][i].push(Number(text));
          const name = letters[i].endsWith(':') ? letters[i] : label.replace('%', letters[i]);
          return name + text.padStart(width) + unit;
        });
        if (heading && line.length === 0) own.push(`${TITLES[g]} readings`);
        line.push(title.replace('%', TITLES[g]) + brackets[0] + cells.join(between) + brackets[1]);
        if (!endsLine && g < groups.length - 1) return;
        own.push(prefix.replace('%', 500 + 20 * k) + line.join(' ') + suffix);
        line = [];
      },
    );
    return rule === null ? own : [...own, rule];
  });
  return { text: `${[...banner, ...lines.flat()].join('\r\n')}\r\n`, truth: truth.flat() };
}

/** As a port gives it: a line at a time, with a try at the format after each few. */
function fromPort(text) {
  const builder = new TableBuilder();
  const parser = new TextParser(builder, { live: true });
  `\n${text}`.split(/(?<=\n)/).forEach((line, i) => {
    parser.push(line);
    if (i % 7 === 0) parser.settle();
  });
  parser.end();
  return builder.table(parser.source, parser.rejected);
}

test.each([
  ['file', parseTable],
  ['port', fromPort],
])(
  'every value of a random template comes back from a %s, or a problem says why not',
  (_, parse) => {
    let [asked, runs] = [0, 0];
    fc.assert(
      fc.property(template, (chosen) => {
        const { text, truth } = print(chosen, 120);
        const { channels, problems } = toDataset(parse(text));
        const found = channels.map(({ values }) => values.map((value) => value + 0).join());
        const lost = truth.filter(
          (values) => !found.includes(values.map((value) => value + 0).join()),
        );
        runs++;
        if (lost.length > 0 && problems.some(({ kind }) => kind === 'mixedSensors'))
          return void asked++;
        expect(
          lost.map(([first]) => first),
          text.slice(0, 500),
        ).toEqual([]);
      }),
      { numRuns },
    );
    expect(asked).toBeLessThan(0.05 * runs);
  },
);

const gaussian = gaussianSource(1);
const VALUES = range(400, () =>
  [1, -2, 9, 30, -40, 50].map((level) => (level + gaussian() / 20).toFixed(3)),
);
const printed = (line) => VALUES.map((values, k) => `${line(...values, k)}\n`).join('');
const described = ({ channels }) =>
  channels.map(({ name, unit }) => (unit ? `${name} (${unit})` : name)).join(', ');

test.each([
  [
    (a, b, c, d, e, f) =>
      `Acceleration X: ${a}, Y: ${b}, Z: ${c} m/s^2\nRotation X: ${d}, Y: ${e}, Z: ${f} deg/s\n`,
    'Acceleration X (m/s^2), Acceleration Y (m/s^2), Acceleration Z (m/s^2), Rotation X (deg/s), Rotation Y (deg/s), Rotation Z (deg/s)',
  ],
  [
    (a, b, c, d, e, f, k) =>
      `{"ms": ${20 * k}, "accel": {"x": ${a}, "y": ${b}, "z": ${c}}, "gyro": [${d}, ${e}, ${f}]}`,
    'accel x, accel y, accel z, gyro x, gyro y, gyro z',
  ],
  [
    (a, b, c, d, e, f) => `Scaled. Acc (mg) [ ${a}, ${b}, ${c} ], Gyr (DPS) [ ${d}, ${e}, ${f} ]`,
    'Acc x (mg), Acc y (mg), Acc z (mg), Gyr x (deg/s), Gyr y (deg/s), Gyr z (deg/s)',
  ],
  [
    (a, b, c, d) =>
      `\nAccelerometer (g):\n X = ${a}\n Y = ${b}\n\nGyroscope:\n X = ${c}\n Y = ${d}`,
    'Accelerometer X (g), Accelerometer Y (g), Gyroscope X, Gyroscope Y',
  ],
  [(a, b, c) => `Yaw, Pitch, Roll: ${a}, ${b}, ${c}`, 'Yaw, Pitch, Roll'],
  [
    (a, b, c, d) => `left ax=${a} ay=${b}\nright ax=${c} ay=${d}`,
    'left ax, left ay, right ax, right ay',
  ],
  [(a, b) => `Sensor 1: ${a} V\nSensor 2: ${b} V`, 'Sensor 1 (V), Sensor 2 (V)'],
  [(a, b, c, d, e, f, k) => `state=${k < 350 ? 'IDLE' : 'RUN'} ax=${a} ay=${b}`, 'ax, ay'],
  [
    (a, b, c, d, e, f, k) => `[00:00:0${(k / 50).toFixed(3)},000] <inf> app: AX=${a} T=${d}*C`,
    'AX, T (degC)',
  ],
  [(a, b) => `ax ${a} ay ${b}`, 'ax, ay'],
  [(a, b) => `LSM6DSL samples:\naccel x:${a} ms/2 y:${b} ms/2`, 'accel x (m/s^2), accel y (m/s^2)'],
  [(a, b) => `('${a}C', '${b}hPa')`, 'c1 (degC), c2 (hPa)'],
  [
    (a, b) => `Field (inside): ${a}\nRaw H2 ${b} \tRaw Ethanol 7`,
    'Field inside, Raw H2, Raw Ethanol',
  ],
  [(a, b) => `[0x68] ax=${a}\n[0x69] ax=${b}`, '104 ax, 105 ax'],
  [(a, b, c, d, e, f, k) => `2024/6/21 9:${Math.floor(k / 60)}:${k % 60}, ${a}, ${b}`, 'c2, c3'],
  [(a, b) => `x=${a.replace('.', ',')}; y=${b.replace('.', ',')}`, 'x, y'],
])('names and units come from the text around the numbers (%#)', (line, names) => {
  const dataset = read(printed(line));
  expect([described(dataset), dataset.rows, dataset.rejected.count]).toEqual([names, 400, 0]);
  expect([...dataset.channels[0].values]).toEqual(VALUES.map(([first]) => Number(first)));
});

test("a table's cells may hold units and tuples", () => {
  const dataset = read(
    `volts,acc,note,n\n${printed((a, b, c, d) => `${a}V,"(${b}, ${c}, ${d})",pose 1,${d}`)}`,
  );
  expect(described(dataset)).toBe('volts (V), acc x, n, acc y, acc z');
  expect(dataset.channels.map(({ values }) => values[7])).toEqual(
    [0, 1, 3, 2, 3].map((i) => Number(VALUES[7][i])),
  );
});

test('tagged lines with stamps of their own give each channel its rate', () => {
  const text = printed(
    (a, b, c, d, e, f, k) => `IMU,${10 * k},${a},${b}${k % 10 ? '' : `\nBARO,${10 * k + 4},${d}`}`,
  );
  const { rows, channels } = summarise(read(text));
  expect([rows, ...channels.map(({ rateHz }) => rateHz)]).toEqual([400, 100, 100, 10]);
});

test('bare lines that take turns are asked about, and the remedy parts them', () => {
  const text = printed((a, b, c) => `${a}\n${b}\n${c}`);
  expect(said(read(text).problems).join()).toContain('--block 3');
  expect([...parseTable(text, { block: 3 }).values[2]]).toEqual(
    VALUES.map((row) => Number(row[2])),
  );
});

test('sensors that report in no fixed order are kept apart', () => {
  const { channels } = summarise(
    read(printed((a, b) => (gaussian() > 0 ? `T=${a} node=1` : `T=${b} node=2`))),
  );
  expect(channels.map(({ mean }) => Math.round(mean)).sort()).toEqual([-2, 1]);
});

test.each([
  [
    'a state that lasts',
    't,state,x',
    (a, k) => `${k / 100},${k % 40 < 20 ? 'on' : 'off'},${a * (k % 40 < 20 ? 1 : 9)}`,
  ],
  [
    'a direction in a table with no time',
    'angle,way,x',
    (a, k) => `${(k >> 1) % 9},${k % 2 ? 'up' : 'down'},${a}`,
  ],
  [
    'wells',
    't,well,x',
    (a, k) =>
      `${k / 100},${'ABCDEF'[k % 6]}${1 + Math.floor(k / 6)},${a}`.replace(/([A-F]\d\d)\d/, '$1'),
  ],
])('%s is no sensor and no number', (_, header, line) => {
  const dataset = read(`${header}\n${printed((a, b, c, d, e, f, k) => line(a, k))}`);
  expect([dataset.rows, dataset.channels.at(-1).name, dataset.columnNames.length]).toEqual([
    400,
    'x',
    3,
  ]);
  expect(dataset.channels.map(({ column }) => column)).not.toContain(1);
});

test('error codes and powers of ten leave their column decimal', () => {
  const coded = read(
    `a,b\n${range(200, (k) => `${k % 30 === 7 ? 'E1' : 100 + ((7 * k) % 28)},1\n`).join('')}`,
  );
  expect([coded.rejected.count, Math.max(...coded.channels[0].values)]).toEqual([7, 121]);
  expect(columnsOf(read('r,v\n100,1\n220,2\n470,3\n1e3,4\n22e2,5\n47e2,6\n10e3,7\n')).r).toEqual([
    100, 220, 470, 1e3, 2200, 4700, 1e4,
  ]);
});

test('a meter that changes its range stays one channel', () => {
  const { rows, channels } = summarise(
    read(printed((a) => (a < 1 ? `I: ${1000 * a} mA` : `I: ${a} A`))),
  );
  expect([rows, channels.map(({ mean }) => mean)]).toEqual([400, [expect.closeTo(1, 1)]]);
});

test('a cut line is never a channel, however often it comes', () => {
  const cut = (k) => [3, 50, 61, 200, 320, 333, 390].includes(k);
  const dataset = read(
    printed((a, b, c, d, e, f, k) => `ax: ${a}, ay: ${b}${cut(k) ? '' : `, az: ${c}`}`),
  );
  expect([dataset.rows, dataset.channels.length, dataset.rejected.count]).toEqual([393, 3, 7]);
});

test.each([150, 320])('new channels begin where the lines change for good, at line %i', (at) => {
  const text = printed((a, b, c, d, e, f, k) => (k < at ? `${a},${b}` : `gx=${d} gy=${e} gz=${f}`));
  for (const dataset of [read(text), toDataset(fromPort(text))]) {
    const counts = Object.values(columnsOf(dataset)).map(
      (values) => values.filter(Number.isFinite).length,
    );
    expect([counts, dataset.rejected.count]).toEqual([[at, at, 400 - at, 400 - at, 400 - at], 0]);
    expect(said(dataset.problems).join()).toContain('New channels begin');
  }
});

test.each([
  ['bare', (a, b) => `${a},${b}`],
  ['labelled', (a, b) => `X: ${a} Y: ${b}`],
  ['prefixed', (a, b) => `0x${a}, 0x${b}`],
])('%s hexadecimal is so throughout, however late its first letter', async (_, line) => {
  for (const letterAt of [40, 700]) {
    const values = range(800, (k) => [k === letterAt ? 0x12a : 0x123 + (k % 5), 0x4010 + (k % 3)]);
    const hex = (value) => value.toString(16).toUpperCase().padStart(4, '0');
    const dataset = await load(
      scratchFile('log', values.map((row) => `${line(...row.map(hex))}\n`).join('')),
    );
    expect(Object.values(columnsOf(dataset))).toEqual(
      [0, 1].map((i) => values.map((row) => row[i])),
    );
  }
});

test('hexadecimal noise whose tail passes from 19 to 20 is still hexadecimal', () => {
  const values = range(300, (k) =>
    k % 40 === 9 ? 0x401a + Math.floor(k / 40) : 0x4010 + (k % 10),
  );
  const text = values.map((value) => `${value.toString(16).toUpperCase()}\n`).join('');
  expect([...read(text).channels[0].values]).toEqual(values);
});

test('one garbled letter does not make decimal numbers hexadecimal', () => {
  const dataset = read(
    range(200, (k) => `${k === 50 ? '12A' : 115 + ((7 * k) % 13)},${k % 7}\n`).join(''),
  );
  expect([dataset.rejected.count, Math.max(...dataset.channels[0].values)]).toEqual([1, 127]);
});
