/** What the counts of common devices mean. */
import { InputError } from '#shared/base/problems/input-error';
import { parseNumber, parsePositive } from '#shared/base/units/parse-value';
import type { Quantity } from '#shared/base/units/quantities';
import type { ColumnMeaning } from '../../meaning/column-header';
import type { ChannelSettings } from '../../meaning/settings';

export interface PresetOption {
  label: string;
  /** The first is the default. */
  choices?: string[];
  /** With neither this nor `choices`, it must be given. Empty means that it may be left out. */
  otherwise?: string;
}

export interface BuiltInPreset {
  title: string;
  about: string;
  options: Record<string, PresetOption>;
  /** Names for a stream that has no header. */
  unnamed?: string[][];
  /** The settings of one column; null for a column that is not the device's. */
  settings(column: ColumnMeaning, options: Record<string, string>): ChannelSettings | null;
}

/** Counts for each deg/s, by the data sheets. */
const GYRO_COUNTS: Record<string, number> = { 250: 131, 500: 65.5, 1000: 32.8, 2000: 16.4 };
const MOTION_NAMES = ['ax', 'ay', 'az', 'gx', 'gy', 'gz'];

function mpu(
  title: string,
  countsPerDegree: number,
  atZero: number,
  field: boolean,
): BuiltInPreset {
  return {
    title,
    about: 'Raw register values, at the ranges that the sketch has set.',
    options: {
      accel: { label: 'Accelerometer range (± g)', choices: ['2', '4', '8', '16'] },
      gyro: { label: 'Gyroscope range (± deg/s)', choices: Object.keys(GYRO_COUNTS) },
      ...(field && { mag: { label: 'Magnetometer bits', choices: ['16', '14'] } }),
    },
    unnamed: [MOTION_NAMES, ...(field ? [[...MOTION_NAMES, 'mx', 'my', 'mz']] : [])],
    settings({ quantity, unit, scale }, { accel, gyro, mag }) {
      const byQuantity: Partial<Record<Quantity, ChannelSettings | false>> = {
        acceleration: { unit: 'g', scale: Number(accel) / 32_768 },
        angularRate: { unit: 'deg/s', scale: 1 / GYRO_COUNTS[gyro] },
        magneticField: field && { unit: 'uT', scale: mag === '16' ? 0.15 : 0.6 },
        temperature: { conversion: { kind: 'thermometer', countsPerDegree, atZero } },
      };
      // A column that is written in a unit holds no counts.
      const counts = !unit || /^(?:raw|lsb|counts?)$/i.test(unit) || scale !== 1;
      return (counts && quantity && byQuantity[quantity]) || null;
    },
  };
}

const COLUMN: PresetOption = { label: 'Column' };
const optional = (text: string, quantity?: Quantity): number | undefined =>
  text ? parsePositive(text, quantity) : undefined;

export const BUILT_IN_PRESETS = new Map<string, BuiltInPreset>([
  ['mpu6050', mpu('MPU-6050', 340, 36.53, false)],
  ['mpu9250', mpu('MPU-9250', 333.87, 21, true)],
  [
    'flex',
    {
      title: 'Flex sensor in a divider',
      about: "Adds the sensor's resistance, from an ADC whose reference is the divider's supply.",
      options: {
        column: COLUMN,
        fixed: { label: 'Fixed resistor', otherwise: '10k' },
        across: { label: 'Read across', choices: ['flex', 'fixed'] },
        bits: { label: 'ADC bits', choices: ['10', '8', '12', '14', '16'] },
      },
      settings: (_, { fixed, across, bits }) => ({
        conversion: {
          kind: 'divider',
          fullScale: 2 ** Number(bits) - 1,
          fixed: parsePositive(fixed, 'resistance'),
          across: across === 'flex' ? 'flex' : 'fixed',
        },
      }),
    },
  ],
  [
    'encoder',
    {
      title: 'Encoder',
      about: "Adds a speed from the running count: the wheel's in m/s, or without one in rad/s.",
      options: {
        column: COLUMN,
        counts: { label: 'Counts per turn' },
        wheel: { label: 'Wheel diameter, such as 65mm', otherwise: '' },
        wrap: { label: 'The counter wraps at, such as 256', otherwise: '' },
        window: { label: 'Average over, such as 50ms', otherwise: '' },
      },
      settings(_, { counts, wheel, wrap, window }) {
        if (wrap && !(parseNumber(wrap) >= 4))
          throw new InputError('badValue', 'A counter wraps at 4 or more.');
        if (Number(wheel) > 2)
          throw new InputError(
            'badValue',
            `A bare ${wheel} means metres. Give the wheel's unit, such as ${wheel}mm.`,
          );
        return {
          conversion: {
            kind: 'encoder',
            countsPerTurn: parsePositive(counts),
            wheelDiameterM: optional(wheel, 'length'),
            wrap: optional(wrap),
            windowS: optional(window, 'time'),
          },
        };
      },
    },
  ],
]);
