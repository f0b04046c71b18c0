/** What each analysis asks of the user. */
import { MOST_DEGREE, type Method } from '#shared/analysis/requests';
import { formatShort } from '#shared/base/format';
import { parseNumber, parsePositive, parseShare, parseWhole } from '#shared/base/units/parse-value';
import { RADIANS_PER_DEGREE, type Quantity } from '#shared/base/units/quantities';
import type { ColumnMeaning } from '#shared/data/meaning/column-header';
import type { DeviceName } from '#shared/model/simulation/devices/device-names';

export type Options = Record<string, string | number | boolean | string[] | undefined>;
export type Column = Pick<ColumnMeaning, 'name' | 'quantity'>;

export type Field = {
  key: string;
  label: string;
  when?: (options: Options, hasData: boolean) => boolean;
} & (
  | {
      kind: 'column';
      none?: string;
      guess?: (columns: Column[]) => Column | undefined;
      several?: boolean;
    }
  | { kind: 'columns' | 'text'; placeholder: string }
  | {
      kind: 'value';
      placeholder?: string;
      parse: (text: string) => number;
      format?: (value: number) => string;
    }
  | { kind: 'choice'; choices: [value: string | undefined, text: string][] }
  | { kind: 'check' }
);

export interface Form {
  method: Method;
  title: string;
  about: string;
  /** The simulated device that shows it, and the options that suit that device. */
  device: DeviceName;
  preset?: Options;
  /** The heading of a table to type, for a method that takes one. */
  table?: string;
  /** What to do with the sensor while it is recorded. */
  guidance: string;
  fields: Field[];
  /** The label of a choice of profile, for a method that reads one. */
  profile?: string;
  takesStill?: boolean;
  /** The built-in model that its result goes to. */
  model?: string;
}

const holding =
  (quantity: Quantity | null, name?: RegExp) =>
  (columns: Column[]): Column | undefined =>
    columns.find((column) => name?.test(column.name)) ??
    columns.find((column) => quantity && column.quantity === quantity);
const positive = (key: string, label: string, quantity: Quantity, placeholder?: string): Field => ({
  key,
  label,
  kind: 'value',
  placeholder,
  parse: (text) => parsePositive(text, quantity),
});
const degrees = (key: string, label: string, placeholder?: string): Field => ({
  key,
  label,
  kind: 'value',
  placeholder,
  parse: (text) => parseNumber(text) * RADIANS_PER_DEGREE,
  format: (value) => formatShort(value / RADIANS_PER_DEGREE, 6),
});
const only = (when: Field['when'], ...fields: Field[]): Field[] =>
  fields.map((field) => ({ ...field, when }));
const TRIAD: Field = {
  key: 'columns',
  label: 'Columns x, y, z',
  kind: 'columns',
  placeholder: 'found by quantity and axis',
};
const POSES =
  'Hold it still for three seconds, turn it to another pose, and repeat: on all six faces, and tilted between them.';

export const CALIBRATIONS: Form[] = [
  {
    method: 'flex',
    title: 'Flex sensor',
    about:
      'Finds the range of angles over which its resistance is linear, its gain, and its variance for a filter.',
    device: 'flex-rig',
    preset: { supply: 5, fixed: 10_000, across: 'flex' },
    table: 'angle (deg),resistance (kohm)',
    guidance: 'Set each angle in turn, up to the largest bend and back, and capture it.',
    takesStill: true,
    model: 'soft-link',
    fields: [
      {
        key: 'angle',
        label: 'Set angle',
        kind: 'column',
        guess: (columns) => holding('angle', /angle/i)(columns) ?? columns[0],
      },
      {
        key: 'reading',
        label: 'Reading',
        kind: 'column',
        several: true,
        guess: (columns) =>
          holding('resistance')(columns) ?? holding('voltage')(columns) ?? columns[1],
      },
      {
        key: 'across',
        label: 'The reading is',
        kind: 'choice',
        choices: [
          [undefined, 'A resistance'],
          ['flex', 'A voltage across the sensor'],
          ['fixed', 'A voltage across the resistor'],
        ],
      },
      ...only(
        ({ across }) => !!across,
        positive('supply', 'Supply (V)', 'voltage'),
        positive('fixed', 'Fixed resistor (Ω)', 'resistance', 'such as 10k'),
      ),
      {
        key: 'leastRSquared',
        label: 'Least R² of the linear range',
        kind: 'value',
        placeholder: '0.995',
        parse: parseShare,
      },
      degrees('mount', 'Mounted at a bend of (deg)', '0'),
      { key: 'reverse', label: 'A deflection straightens it', kind: 'check' },
      { key: 'trim', label: 'Trim the still noise to 5–95 %', kind: 'check' },
    ],
  },
  {
    method: 'rezero',
    title: 'Flex sensor: re-zero',
    about:
      "A flex sensor's offset moves from day to day, and its gain hardly does. A moment at one known angle mends the profile.",
    device: 'flex-rig',
    guidance: 'Hold the sensor still at the known angle.',
    profile: 'Profile to re-zero',
    fields: [degrees('at', 'Known angle (deg)')],
  },
  {
    method: 'curve',
    title: 'Any sensor: a curve',
    about:
      "Fits a sensor's reading against a reference, and gives the inverse that turns readings into values.",
    device: 'flex-rig',
    preset: { degree: 4 },
    table: 'reference,reading',
    guidance: 'Set each level of the reference in turn, and capture it.',
    fields: [
      { key: 'x', label: 'Reference', kind: 'column', guess: (columns) => columns[0] },
      { key: 'y', label: 'Reading', kind: 'column', guess: (columns) => columns[1] },
      { key: 'piecewise', label: 'Straight pieces', kind: 'check' },
      ...only(({ piecewise }) => !piecewise, {
        key: 'degree',
        label: 'Degree',
        kind: 'value',
        placeholder: '1',
        parse: (text) => parseWhole(text, 1, MOST_DEGREE),
      }),
    ],
  },
  {
    method: 'accel',
    title: 'Accelerometer',
    about: 'Finds bias, scale and misalignment from still poses, in any unit or in raw counts.',
    device: 'turned-imu',
    guidance: POSES,
    fields: [TRIAD, positive('gravity', 'Local gravity (m/s²)', 'acceleration', '9.80665')],
  },
  {
    method: 'gyro',
    title: 'Gyroscope',
    about:
      "Finds the bias at rest, and scale and misalignment from the turns between an accelerometer's poses.",
    device: 'turned-imu',
    guidance: POSES,
    fields: [TRIAD, { ...TRIAD, key: 'accelerometer', label: "The accelerometer's" }],
  },
  {
    method: 'mag',
    title: 'Magnetometer',
    about: 'Finds hard and soft iron from a tumble.',
    device: 'turned-imu',
    guidance: 'Tumble it slowly through every direction, away from iron, until the map is full.',
    fields: [
      TRIAD,
      positive('field', 'Local field (T)', 'magneticField', 'the mean, or such as 48uT'),
    ],
  },
  {
    method: 'thermal',
    title: 'Temperature',
    about: "Fits each channel's bias against temperature, from a sensor at rest.",
    device: 'warming-imu',
    guidance: 'Start it cold, and leave it at rest while it warms.',
    fields: [
      { key: 'temperature', label: 'Temperature', kind: 'column', guess: holding('temperature') },
      { key: 'columns', label: 'Channels', kind: 'columns', placeholder: 'all the others' },
      {
        key: 'degree',
        label: 'Degree',
        kind: 'value',
        placeholder: '1',
        parse: (text) => parseWhole(text, 1, 3),
      },
    ],
  },
];

export const RESPONSES: Form[] = [
  {
    method: 'bode',
    title: 'Frequency response',
    about:
      'Gain and phase from stepped sines or a chirp, the order of the sensor, and the band in which it is instantaneous.',
    device: 'flex-sweep',
    guidance: 'Drive the sensor with a sine of each frequency in turn.',
    profile: 'Static calibration from',
    fields: [
      {
        key: 'input',
        label: 'Input',
        kind: 'column',
        none: 'Not recorded',
        guess: (columns) =>
          columns.length > 1
            ? (holding(null, /^(?:in|ref|u$)/i)(columns) ?? columns[0])
            : undefined,
      },
      {
        key: 'output',
        label: 'Output',
        kind: 'column',
        guess: (columns) => holding(null, /^(?:out|y$)/i)(columns) ?? columns[1] ?? columns[0],
      },
      ...only(
        ({ input }, hasData) => hasData && !input,
        {
          key: 'amplitude',
          label: "The input's amplitude",
          kind: 'text',
          placeholder: 'such as 10deg',
        },
        {
          key: 'sync',
          label: 'Its timing, from pulses in',
          kind: 'column',
          none: 'Nothing: gain only',
        },
      ),
      ...only(({ input }) => !!input, {
        key: 'excitation',
        label: 'Excitation',
        kind: 'choice',
        choices: [
          [undefined, 'Detect it'],
          ['stepped', 'Stepped sines'],
          ['chirp', 'A chirp'],
        ],
      }),
    ],
  },
  {
    method: 'drive',
    title: 'Drive identification',
    about:
      "A drive's time constant, top speed, friction and voltage coefficient, from FRED's runs or any log of a motor. With no data, from a stop time.",
    device: 'fred-runs',
    preset: { mass: 0.731, supply: 6 },
    guidance:
      'Run the motor up from rest and let it coast, ten times or so. FRED talks at 9600 baud.',
    model: 'fred',
    fields: [
      ...only(
        (_, hasData) => hasData,
        { key: 'input', label: 'Input', kind: 'column', none: "Find it, or FRED's" },
        { key: 'speed', label: 'Speed', kind: 'column', none: "Find it, or FRED's" },
        { key: 'windowed', label: 'Speeds are means since the last row', kind: 'check' },
      ),
      ...only(
        (_, hasData) => !hasData,
        positive('stopTime', 'Stop time (s)', 'time'),
        positive('topSpeed', 'Top speed (m/s)', 'speed'),
      ),
      positive('mass', 'Mass (kg)', 'mass'),
      positive('supply', 'Supply (V)', 'voltage'),
    ],
  },
];
