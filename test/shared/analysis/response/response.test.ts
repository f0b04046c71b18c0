import { expect, test } from 'vitest';
import { gaussianSource } from '#shared/base/numerics/gaussian';
import { analysed, deviceData } from '../../../support/analyses';
import { largestDifference } from '../../../support/models';
import { said } from '../../../support/problems';
import { datasetOf, range } from '../../../support/tables';

const RATE = 250;
const FREQUENCIES = range(7, (i) => 0.98 * (i + 1));
const COLUMNS = { input: 'u', output: 'y' };

/** The denominator's coefficients, from s⁰ up, of a sensor with a gain of 0.9. */
const SENSORS = [[1], [1, 0.03], [1, (2 * 0.4) / (2 * Math.PI * 6), 1 / (2 * Math.PI * 6) ** 2]];

function truthOf([, a = 0, b = 0]) {
  const parts = FREQUENCIES.map((f) => [1 - b * (2 * Math.PI * f) ** 2, a * 2 * Math.PI * f]);
  return {
    gainDb: parts.map((part) => 20 * Math.log10(0.9 / Math.hypot(...part))),
    phaseDeg: parts.map(([real, imaginary]) => (-180 * Math.atan2(imaginary, real)) / Math.PI),
  };
}

/** Integrates the sensor's own equation in fine steps, so its transients are in the data. */
function driven([, a, b], frequencyAt, seconds, seed = 1) {
  const gaussian = gaussianSource(seed);
  const [columns, dt] = [{ u: [], y: [], cycle: [], steps: [] }, 1 / (RATE * 200)];
  let [phase, y, rate] = [0, 0, 0];
  for (let k = 0; k < seconds * RATE * 200; k++) {
    const u = 10 * Math.sin(phase);
    if (b) rate += ((0.9 * u - y - a * rate) / b) * dt;
    y = b ? y + rate * dt : a ? y + ((0.9 * u - y) / a) * dt : 0.9 * u;
    if (k % 200 === 0) {
      columns.u.push(u + 0.02 * gaussian());
      columns.y.push(3 + y + 0.1 * gaussian());
      columns.cycle.push(Number(Math.sin(phase) > 0));
      columns.steps.push(Math.abs(Math.floor(u / 1.3) % 2));
    }
    phase += 2 * Math.PI * frequencyAt(k * dt) * dt;
  }
  return datasetOf(columns, RATE);
}

const stepped = (sensor, seed) => driven(sensor, (t) => FREQUENCIES[Math.floor(t / 6)], 42, seed);

test.each([0, 1, 2].flatMap((order) => ['one file', 'a file each'].map((form) => [order, form])))(
  'order %d is found from %s',
  (order, form) => {
    const sensor = SENSORS[order];
    for (const seed of [1, 2, 3]) {
      const data =
        form === 'one file'
          ? stepped(sensor, seed)
          : FREQUENCIES.map((f, i) => driven(sensor, () => f, 6, 10 * seed + i));
      const { frequencyHz, gainDb, phaseDeg, fit, problems } = analysed(data, 'bode', COLUMNS);
      expect([frequencyHz.length, fit.order, said(problems)]).toEqual([7, order, []]);
      expect(largestDifference(frequencyHz, FREQUENCIES)).toBeLessThan(1e-3);
      expect(largestDifference(gainDb, truthOf(sensor).gainDb)).toBeLessThan(0.1);
      expect(largestDifference(phaseDeg, truthOf(sensor).phaseDeg)).toBeLessThan(1);
    }
  },
);

test.each([
  [0, { gain: 0.9 }],
  [1, { timeConstantS: 0.03 }],
  [2, { naturalFrequencyHz: 6, damping: 0.4 }],
])('a chirp gives order %d, at the frequencies that it excited', (order, truth) => {
  for (const frequencyAt of [(t) => 0.5 + t / 2, (t) => 0.5 * 31 ** (t / 30)]) {
    const { fit, frequencyHz, excitation } = analysed(
      driven(SENSORS[order], frequencyAt, 30),
      'bode',
      COLUMNS,
    );
    expect([excitation, fit.order, Math.max(...frequencyHz) < 16.5]).toEqual([
      'chirp',
      order,
      true,
    ]);
    for (const [key, value] of Object.entries(truth)) expect(fit[key] / value).toBeCloseTo(1, 1.5);
  }
});

test.each([
  [undefined, null],
  ['cycle', 3],
  ['steps', 8],
])('with no input, and the sync channel %s', (sync, degrees) => {
  const { gainDb, phaseDeg, fit } = analysed(stepped(SENSORS[1]), 'bode', {
    output: 'y',
    amplitude: 10,
    sync,
  });
  expect([fit.order, largestDifference(gainDb, truthOf(SENSORS[1]).gainDb) < 0.1]).toEqual([
    1,
    true,
  ]);
  if (sync) expect(largestDifference(phaseDeg, truthOf(SENSORS[1]).phaseDeg)).toBeLessThan(degrees);
  else expect(phaseDeg).toEqual(range(7, () => null));
});

test("the flat band ends where the lag is 5°, and a flex sensor's volts count through its calibration", () => {
  const calibration = {
    angle: 'angle',
    voltage: 'voltage',
    supply: 5,
    fixed: 1e4,
    across: 'flex',
    leastRSquared: 0.998,
  };
  const profile = analysed(deviceData('flex-rig'), 'flex', calibration).stored;
  const { fit, flatBandHz, outputUnit } = analysed(
    deviceData('flex-sweep'),
    'bode',
    { input: 'angle', output: 'voltage' },
    { profile },
  );
  expect([outputUnit, fit.gain, fit.timeConstantS]).toEqual([
    'rad',
    expect.closeTo(1, 1.3),
    expect.closeTo(0.012, 3),
  ]);
  expect(flatBandHz).toBeCloseTo(Math.tan((5 * Math.PI) / 180) / (2 * Math.PI * 0.012), 1);
});

test('a sweep with no excitation is refused', () => {
  const gaussian = gaussianSource(5);
  const noise = () => range(5000, gaussian);
  expect(() =>
    analysed(datasetOf({ u: range(5000, () => 1), y: noise() }, RATE), 'bode', COLUMNS),
  ).toThrow(/no excitation\. Drive the sensor/);
  expect(() => analysed(datasetOf({ u: noise(), y: noise() }, RATE), 'bode', COLUMNS)).toThrow(
    /No excitation.*Drive the sensor/,
  );
});

/** Settled responses of a first-order sensor with a delay, each tone starting at a phase of its own. */
function jumping(frequencies, cycles, delayS, seed) {
  const gaussian = gaussianSource(seed);
  const columns = { u: [], y: [] };
  for (const frequency of frequencies) {
    const [omega, start] = [2 * Math.PI * frequency, 3 * gaussian()];
    for (let t = 0; t < cycles / frequency; t += 1 / RATE) {
      const lag = Math.atan(0.03 * omega) + omega * delayS;
      columns.u.push(10 * Math.sin(start + omega * t));
      columns.y.push(
        (10 * Math.sin(start + omega * t - lag)) / Math.hypot(1, 0.03 * omega) + 0.01 * gaussian(),
      );
    }
  }
  return datasetOf(columns, RATE);
}

test('jumps in phase between tones neither lose a tone nor invent one', () => {
  for (const seed of range(20, (i) => i + 1)) {
    const { frequencyHz } = analysed(jumping(FREQUENCIES, 6, 0, seed), 'bode', COLUMNS);
    expect(frequencyHz).toEqual(FREQUENCIES.map((frequency) => expect.closeTo(frequency, 2)));
  }
});

test.each([0.05, 0.08])('a delay of %d s is found from tones far apart', (delayS) => {
  const data = jumping([0.5, 1, 2, 5, 10, 20], 12, delayS, 1);
  const { fit, phaseDeg } = analysed(data, 'bode', COLUMNS);
  expect([fit.order, fit.timeConstantS, fit.delayS, phaseDeg.at(-1)]).toEqual([
    1,
    expect.closeTo(0.03, 3),
    expect.closeTo(delayS, 3),
    expect.closeTo(-75.1 - 360 * 20 * delayS, 0),
  ]);
});

test("an amplitude in another unit than the output's is pointed out", () => {
  const { inputUnit, problems } = analysed(stepped(SENSORS[0]), 'bode', {
    output: 'y',
    amplitude: '10deg',
  });
  expect([inputUnit, said(problems)[0]]).toEqual(['rad', expect.stringMatching(/for each rad/)]);
});

test('a bare amplitude beside an output in degrees is pointed out', () => {
  const data = datasetOf({ 'y (deg)': stepped(SENSORS[0]).channels[1].values }, RATE);
  const { problems } = analysed(data, 'bode', { output: 'y', amplitude: '10' });
  expect(said(problems)[0]).toMatch(/counts as rad/);
});
