/** Noise that was not measured here: a datasheet's figures, or another program's. */
import { InputError } from '#shared/base/problems/input-error';
import { storeProblems } from '#shared/base/problems/stored-problems';
import { AXES, QUANTITIES } from '#shared/base/units/quantities';
import { parseUnit } from '#shared/base/units/units';
import { coefficientUnit } from './noise/coefficient-units';
import { MAIN_TERMS, TERM_SHAPES, type MainTerm } from './noise/terms';
import type { ProfileNoise, StoredCoefficient } from './profile';

/** `rates` are the quantities of a reading's integral, the reading, and its rate of change. */
export const INERTIAL_SENSORS = {
  gyro: {
    label: 'Gyroscope',
    quantity: 'angularRate',
    rates: ['angle', 'angularRate'],
    examples: {
      white: '0.005 deg/s/sqrt(Hz)',
      biasInstability: '10 deg/h',
      randomWalk: '4e-6 rad/s^2/sqrt(Hz)',
    },
  },
  accel: {
    label: 'Accelerometer',
    quantity: 'acceleration',
    rates: ['speed', 'acceleration'],
    examples: {
      white: '400 ug/sqrt(Hz)',
      biasInstability: '40 ug',
      randomWalk: '2e-4 m/s^3/sqrt(Hz)',
    },
  },
} as const;
export type InertialSensor = keyof typeof INERTIAL_SENSORS;
export const INERTIAL_NAMES = Object.keys(INERTIAL_SENSORS) as InertialSensor[];

export type GivenFigures = Record<InertialSensor, Partial<Record<MainTerm, number>>>;

const FIGURE = /^([\d.]+(?:e[+-]?\d+)?)(.*?)(?:\/(?:√|sqrt|rt|root)\(?(hz|s|sec|h|hr)\)?)?$/i;

/** In SI, from such as `0.3 deg/√h` or `400 µg/√Hz`. A bare number is in SI already. */
export function parseFigure(text: string, sensor: InertialSensor, term: MainTerm): number {
  const { quantity, rates, examples } = INERTIAL_SENSORS[sensor];
  const [, digits, head, root] = FIGURE.exec(text.replace(/\s+|rms/gi, '')) ?? [];
  const value = Number(digits);
  if (value > 0 && value < Infinity && !head && !root) return value;
  // The unit of a rate of change is a reading's for each second.
  const lowered = head
    ?.replace(/\/s(?:\^?3|³)$/, '/s^2')
    .replace(/^([^m].*)\/s(?:\^?2|²)$/, '$1/s');
  const unit = parseUnit(lowered ?? '', quantity);
  const place = rates.findIndex((each) => each === unit?.quantity);
  const perRoot = root ? (/hz/i.test(root) ? -0.5 : 0.5) : 0;
  const slope = place - 1 + Number(lowered !== head) + perRoot;
  if (value > 0 && value < Infinity && unit && place >= 0 && slope === TERM_SHAPES[term].slope)
    return (value * unit.factor) / (/^hr?$/i.test(root ?? '') ? 60 : 1);
  throw new InputError(
    'badValue',
    `"${text}" is not a figure of ${TERM_SHAPES[term].label.toLowerCase()}. Write it like ${examples[term]}.`,
  );
}

/** The same figures for each axis of each sensor that has any. */
export function givenNoise(
  figures: GivenFigures,
  rateHz: number,
  method: string,
  date: string | null,
): ProfileNoise[] {
  const entries = INERTIAL_NAMES.flatMap((sensor) => {
    const { label, quantity } = INERTIAL_SENSORS[sensor];
    const unit = QUANTITIES[quantity].si;
    const [white, biasInstability, randomWalk] = MAIN_TERMS.map(
      (term): StoredCoefficient | undefined => {
        const value = figures[sensor][term];
        return value
          ? { resolved: true, value, lower: null, upper: null, unit: coefficientUnit(term, unit) }
          : undefined;
      },
    );
    if (!white && (biasInstability ?? randomWalk))
      throw new InputError('badValue', `Give the ${label.toLowerCase()}'s white noise too.`);
    const origin = { method, date, runs: [], ...storeProblems([]) };
    return white
      ? AXES.map((axis) => ({
          name: sensor[0] + axis,
          quantity,
          axis,
          unit,
          rateHz,
          white,
          biasInstability,
          randomWalk,
          origin,
        }))
      : [];
  });
  if (entries.length > 0) return entries;
  throw new InputError(
    'badValue',
    'Give the white noise of a gyroscope, an accelerometer or both.',
  );
}

export const DATASHEET_METHOD = 'entered from a datasheet, not measured';
