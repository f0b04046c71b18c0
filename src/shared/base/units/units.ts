import { group } from 'd3-array';
import { RADIANS_PER_DEGREE, STANDARD_GRAVITY, type Quantity } from './quantities';

/** SI value = factor · value + offset. */
export interface Unit {
  symbol: string;
  quantity: Quantity;
  factor: number;
  offset: number;
}

/** The symbol and any other spellings, the factor to SI, and an offset. */
type Entry = [spellings: string, factor: number, offset?: number];

/** Where two quantities share a spelling, the earlier wins unless the channel's name tells. */
const ENTRIES: Partial<Record<Quantity, Entry[]>> = {
  time: [
    ['s sec secs second seconds', 1],
    ['ms msec millis milliseconds', 1e-3],
    ['us usec micros microseconds', 1e-6],
    ['ns nsec nanoseconds', 1e-9],
    ['min minute minutes', 60],
    ['h hr hour hours', 3600],
    ['day days', 86_400],
  ],
  angle: [
    ['rad radian radians', 1],
    ['mrad', 1e-3],
    ['deg degree degrees', RADIANS_PER_DEGREE],
    ['mdeg', RADIANS_PER_DEGREE / 1000],
    ['rev', 2 * Math.PI],
  ],
  angularRate: [
    ['deg/s dps', RADIANS_PER_DEGREE],
    ['mdeg/s mdps', RADIANS_PER_DEGREE / 1000],
    ['rpm', Math.PI / 30],
  ],
  acceleration: [
    ['g gs', STANDARD_GRAVITY],
    ['mg', STANDARD_GRAVITY / 1e3],
    ['ug', STANDARD_GRAVITY / 1e6],
    ['m/s^2 mps2 mss ms/2', 1],
  ],
  length: [
    ['m meter meters metre metres', 1],
    ['dm', 0.1],
    ['cm', 0.01],
    ['mm', 1e-3],
    ['um', 1e-6],
    ['km', 1e3],
    ['inch inches', 0.0254],
    ['ft', 0.3048],
  ],
  magneticField: [
    ['T tesla', 1],
    ['mT', 1e-3],
    ['uT microtesla microteslas utesla', 1e-6],
    ['nT', 1e-9],
    ['gauss G Gs', 1e-4],
    ['mgauss mG', 1e-7],
  ],
  temperature: [
    ['degC C celsius', 1],
    ['K kelvin', 1, -273.15],
    ['degF F fahrenheit', 5 / 9, -160 / 9],
  ],
  voltage: [
    ['V volt volts', 1],
    ['mV', 1e-3],
    ['uV', 1e-6],
  ],
  current: [
    ['A amp amps', 1],
    ['mA', 1e-3],
    ['uA', 1e-6],
  ],
  resistance: [
    ['ohm ohms', 1],
    ['kohm kohms', 1e3],
    ['Mohm Mohms', 1e6],
    ['mohm mohms', 1e-3],
  ],
  force: [
    ['N newton newtons', 1],
    ['kN', 1e3],
  ],
  torque: [['N*m Nm', 1]],
  mass: [
    ['kg', 1],
    ['g gram grams', 1e-3],
    ['mg', 1e-6],
  ],
  pressure: [
    ['Pa', 1],
    ['hPa mbar', 100],
    ['kPa', 1e3],
    ['bar', 1e5],
    ['psi', 6894.757293168],
  ],
  frequency: [
    ['Hz', 1],
    ['kHz', 1e3],
  ],
};

const SPELLINGS = Object.entries(ENTRIES).flatMap(([quantity, entries]) =>
  entries.flatMap(([list, factor, offset = 0]) => {
    const spellings = list.split(' ');
    const unit: Unit = { symbol: spellings[0], quantity: quantity as Quantity, factor, offset };
    return spellings.map((spelling) => ({ spelling, unit }));
  }),
);

const BY_LOWER_CASE = group(SPELLINGS, ({ spelling }) => spelling.toLowerCase());

/** The quantity that results from dividing by time once and twice. */
const RATES: Partial<Record<Quantity, Quantity[]>> = {
  angle: ['angularRate', 'angularAcceleration'],
  length: ['speed', 'acceleration'],
};

/** One spelling for `m s^-2`, `m/s²`, `m/s/s` and `m/s2`; ASCII for µ, ° and Ω. */
function normalise(text: string): string {
  // UTF-8 that was once read as Windows-1252 has "Â°" for ° and "Î©" for Ω.
  return text
    .replace(/Â(?=[°µ²])/g, '')
    .replace(/Î©|â„¦/g, 'Ω')
    .replace(/Î¼/g, 'µ')
    .replace('℃', '°C')
    .replace(/\/\((.+)\)$/, '/$1')
    .replace(/[°º˚]\s*/g, 'deg')
    .normalize('NFKC')
    .replace(/μ/g, 'u')
    .replace(/Ω/g, 'ohm')
    .replace(/−/g, '-')
    .trim()
    .replace(/[\s.*·]+([a-z]+)\^?-([12])$/i, '/$1$2')
    .replace(/\s+/g, '')
    .replace(/·/g, '*')
    .replace(/\/(\w+)\/\1$/, '/$12')
    .replace(/\/([a-z]+)(?:\^|\*\*)?([12])$/i, (_, per, power) =>
      power === '2' ? `/${per}^2` : `/${per}`,
    );
}

function lookUp(text: string, hint?: Quantity | null): Unit | undefined {
  const alike = BY_LOWER_CASE.get(text.toLowerCase()) ?? [];
  const exact = alike.filter(({ spelling }) => spelling === text);
  const hinted = [...exact, ...alike].find(({ unit }) => unit.quantity === hint);
  // Letter case tells mΩ from MΩ, and a lone letter in the wrong case is seldom a unit at all.
  const sure = text.length > 1 && new Set(alike.map(({ unit }) => unit)).size === 1;
  // People write G for gravity as often as for gauss.
  if (text === 'G' || text === 'Gs') return hinted?.unit;
  return (hinted ?? exact[0] ?? (sure ? alike[0] : undefined))?.unit;
}

/** The unit that a text spells, or null. `hint` settles `g`: gravity, gram or gauss. */
export function parseUnit(text: string, hint?: Quantity | null): Unit | null {
  const spelling = normalise(text);
  const whole = lookUp(spelling, hint);
  if (whole) return whole;
  const [, over, under, squared] = /^(\w+)\/(\w+)(\^2)?$/.exec(spelling) ?? [];
  const top = over ? (lookUp(over, 'length') ?? null) : null;
  const bottom = under ? lookUp(under, 'time') : undefined;
  const power = squared ? 2 : 1;
  const quantity = top && RATES[top.quantity]?.[power - 1];
  if (!quantity || bottom?.quantity !== 'time') return null;
  const symbol = `${top.symbol}/${bottom.symbol}${squared ?? ''}`;
  return { symbol, quantity, factor: top.factor / bottom.factor ** power, offset: 0 };
}
