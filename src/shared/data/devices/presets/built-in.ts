/** What the counts of common devices mean. */
import { InputError } from '#shared/base/problems/input-error';
import { parseNumber, parsePositive } from '#shared/base/units/parse-value';
import type { Quantity } from '#shared/base/units/quantities';
import type { ColumnMeaning } from '../../meaning/column-header';
import type { ChannelSettings } from '../../meaning/settings';
import { PARTS, SENSOR_KEYS, SENSORS, type Part } from './parts';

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
  /** Names for as many columns that say nothing of what they hold. */
  unnamed?: string[][];
  /** The layout of its binary frames. */
  frame?: string;
  /** The settings of one column; null for a column that is not the device's. */
  settings(column: ColumnMeaning, options: Record<string, string>): ChannelSettings | null;
}

const RANGE_LABELS = {
  accel: 'Accelerometer range (± g)',
  gyro: 'Gyroscope range (± deg/s)',
  mag: 'Magnetometer range (± gauss)',
};

function ofPart(name: string, part: Part): BuiltInPreset {
  const sensors = SENSOR_KEYS.filter((sensor) => part[sensor]);
  const options = sensors.flatMap((sensor): [string, PresetOption][] => {
    const choices = part[sensor]?.byRange.map(([range]) => range) ?? [];
    const label = (sensor === 'mag' && part.magLabel) || RANGE_LABELS[sensor];
    return choices.length > 1 ? [[sensor, { label, choices }]] : [];
  });
  const names = sensors.flatMap((sensor) => [...'xyz'].map((axis) => sensor[0] + axis));
  const fullResolution = name === 'adxl345' ? ' At full resolution, choose 2.' : '';
  return {
    title: part.title,
    about: `Raw register values, at the ranges that the sketch has set.${fullResolution}`,
    options: Object.fromEntries(options),
    unnamed: names.length === 9 ? [names.slice(0, 6), names] : [names],
    settings({ quantity }, ranges) {
      if (quantity === 'temperature' && part.temperature)
        return { conversion: { kind: 'thermometer', ...part.temperature } };
      const sensor = sensors.find((each) => SENSORS[each] === quantity);
      const scales = sensor && part[sensor];
      if (!scales) return null;
      const [, scale] =
        scales.byRange.find(([range]) => range === ranges[sensor]) ?? scales.byRange[0];
      return { unit: scales.unit, scale };
    },
  };
}

const COLUMN: PresetOption = { label: 'Column' };
const optional = (text: string, quantity?: Quantity): number | undefined =>
  text ? parsePositive(text, quantity) : undefined;

export const BUILT_IN_PRESETS = new Map<string, BuiltInPreset>([
  ...Object.entries(PARTS).map(([name, part]) => [name, ofPart(name, part)] as const),
  [
    'witmotion',
    {
      title: 'WitMotion',
      about: 'Binary frames that fix their units. They are also recognised with no preset.',
      options: {},
      frame: 'witmotion',
      settings: () => ({}),
    },
  ],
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
