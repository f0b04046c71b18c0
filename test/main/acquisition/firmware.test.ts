import fc from 'fast-check';
import { expect, test } from 'vitest';
import { analysed } from '../../support/analyses';
import { compileLogger, simulatedUno } from '../../support/arduino';
import { said } from '../../support/problems';
import { columnsOf, range, read } from '../../support/tables';

let flash;
function boardWithImu(context, identity) {
  const board = simulatedUno((flash ??= compileLogger(context)));
  board.registers[0x75] = identity;
  // The longest numbers that it can print.
  const counts = [-16384, -8192, -32768, -3400, -32750, -26200, -13100];
  counts.forEach((count, i) => new DataView(board.registers.buffer).setInt16(0x3b + 2 * i, count));
  [board.volts[0], board.volts[1]] = [2.5, 1.25];
  return board;
}

test.for([
  ['MPU-6050', 0x68, 26.53, 0],
  ['MPU-9250', 0x71, 10.82, 3],
])('the sketch logs an %s at 100 Hz', ([, identity, temp, accelLowPass], context) => {
  const board = boardWithImu(context, identity);
  board.run(0.8);
  const dataset = read(board.printed.replace(/[^\n]*$/, ''));
  // No sensor at rest gives those numbers, which is all that is wrong.
  expect([said(dataset.problems), dataset.timeline.breaks]).toEqual([
    [expect.stringContaining('2.29 g together')],
    [],
  ]);
  expect(dataset.timeline.rateHz).toBeCloseTo(100, 1);
  expect(
    Object.fromEntries(dataset.channels.map(({ name, values }) => [name, values[50]])),
  ).toEqual({
    seq: 50,
    ax: -1,
    ay: -0.5,
    az: -2,
    gx: -250,
    gy: -200,
    gz: -100,
    temp,
    flex1: 2.5,
    flex2: 1.25,
    pwm: 0,
    speed: 0,
  });
  expect([0x6b, 0x1a, 0x1d].map((at) => board.registers[at])).toEqual([1, 3, accelLowPass]);
});

test('an IMU that stops answering leaves empty cells, and the rest goes on', (context) => {
  const board = boardWithImu(context, 0x68);
  board.run(0.4);
  board.imuPresent = false;
  board.run(0.2);
  const { ax, flex1 } = columnsOf(read(board.printed.replace(/[^\n]*$/, '')));
  expect([ax[0], ax.at(-1), flex1.at(-1)]).toEqual([-1, NaN, 2.5]);
});

test("the drive experiment gives a motor's time constant and top speed", (context) => {
  const board = boardWithImu(context, 0x68);
  board.imuPresent = false;
  let [speed, angle] = [0, 0];
  const motor = () => {
    speed += (100 * Number(board.motorOn()) - speed) * (1 - Math.exp(-0.001 / 0.2));
    angle += 0.001 * speed;
    board.setEncoder(Math.sin(20 * angle) > 0);
  };
  board.run(0.2);
  board.send('drive 256 100');
  board.send('drive 255 1200');
  board.run(2.4, motor);
  expect(board.printed).toContain('# Send: drive');
  const { timeConstantS, topSpeed } = analysed(read(board.printed), 'drive', {});
  expect([timeConstantS.value / 0.2, topSpeed.value / 100]).toEqual([
    expect.closeTo(1, 1),
    expect.closeTo(1, 1.3),
  ]);
});

test('a changed character never passes a checksum, and costs only its own line', () => {
  const checked = (body) =>
    `${body}*${Buffer.from(body)
      .reduce((all, byte) => all ^ byte)
      .toString(16)
      .padStart(2, '0')}`;
  const lines = ['t (ms),x', ...range(40, (i) => `${10 * i},${i}.25`)].map(checked);
  fc.assert(
    fc.property(
      fc.integer({ min: 2, max: 39 }),
      fc.nat(),
      fc.constantFrom(...'0123456789,.-'),
      (row, place, character) => {
        const at = place % lines[row].length;
        fc.pre(lines[row][at] !== character);
        const damaged = lines.with(row, [...lines[row]].with(at, character).join(''));
        const dataset = read(`${damaged.join('\n')}\n`);
        expect(columnsOf(dataset).x).toEqual(range(40, (i) => i + 0.25).toSpliced(row - 1, 1));
        expect([dataset.rejected.count, dataset.timeline.breaks]).toEqual([1, [row - 1]]);
      },
    ),
  );
});
