/** Finds the column that holds time, and its unit. */
import { formatShort } from '#shared/base/format';
import { warning, type Problem } from '#shared/base/problems/problem';
import { parseUnit } from '#shared/base/units/units';
import type { ColumnMeaning } from '../meaning/column-header';
import { TIME_UNITS, type ReadSettings, type TimeUnit } from '../meaning/settings';
import type { RawTable } from '../table/raw-table';
import { DAY_S } from '../text/date-time';
import { readClockDigits } from './clock-digits';
import { countsUp } from './counter';
import { usualStep } from './repair-stamps';
import type { Stamps } from './timeline';

export interface TimeColumn {
  /** One column, or a date and its time of day. */
  columns: number[];
  unit: string;
  stamps: Stamps;
  /** What was guessed rather than read. */
  doubt: Problem | null;
  /** The guessed unit gives another rate than the file states, so it counts ticks of its own. */
  contradicted?: boolean;
  /** Its values were converted, so the column's origin no longer applies. */
  ofDay?: boolean;
}

const SECONDS_PER: Record<TimeUnit, number> = { s: 1, ms: 1e-3, us: 1e-6, ns: 1e-9, day: DAY_S };
export const TIME_NAME =
  /^(?:t|ts|tick|ticks|ms|us|secs?|seconds|millis|micros|epoch|uptime|zeit|tiempo|tempo|temps|x_value|created_at)$|^t[_ ]|time(?!.?(?:period|step|diff|delta|out))|stamp|elapsed/i;
/** Where `millis()`, `micros()` and shorter timers overflow. */
const TIMER_MODULI = [2 ** 16, 2 ** 24, 2 ** 31, 2 ** 32];
/** An unnamed first column needs this many rows to pass for time rather than a set value. */
const LEAST_UNNAMED_ROWS = 30;
const LOOKED_AT = 2000;

/** Shares of the first steps that go back, and that lie near the usual one. */
function stepShares(values: Float64Array): { back: number; regular: number } {
  const head = values.subarray(0, LOOKED_AT);
  const step = usualStep(head);
  const steps = Array.from(head.subarray(1), (value, i) => value - head[i]);
  const share = (test: (value: number) => boolean): number =>
    steps.filter(test).length / steps.length;
  return {
    back: share((value) => !(value >= 0)),
    regular: share((value) => Math.abs(value / step - 1) < 0.51),
  };
}

/** A clock may be reset, or stamp a few rows out of order. */
export function mostlyRises(values: Float64Array): boolean {
  return usualStep(values) > 0 && stepShares(values).back <= 0.2;
}

function recognise(table: RawTable, meanings: ColumnMeaning[]): number {
  const { columns } = table.source;
  const rising = (i: number): boolean => columns[i].kind !== 'text' && mostlyRises(table.values[i]);
  const named = (i: number): boolean => {
    const { name, quantity, unit } = meanings[i];
    // "T (°C)" is no time, however steadily it rises.
    return quantity === 'time' || (TIME_NAME.test(name) && !parseUnit(unit ?? ''));
  };
  const indices = [...columns.keys()];
  const calendar = (i: number): boolean => ['date', 'clock'].includes(columns[i].kind);
  const found =
    // ROS writes the time of arrival first, and the sensor's own later.
    indices.find((i) => /header\.stamp$/.test(meanings[i].name) && rising(i)) ??
    indices.find((i) => !calendar(i) && named(i) && rising(i)) ??
    indices.find((i) => columns[i].kind === 'clock' && rising(i)) ??
    indices.find((i) => calendar(i) && rising(i));
  if (found !== undefined) return found;

  const unnamed = indices.slice(0, 2).find((i) => {
    const values = table.values[i];
    if (columns[i].header || countsUp(values) || (i === 1 && !countsUp(table.values[0])))
      return false;
    return rising(i) && stepShares(values).regular >= 0.9 && stepShares(values).back <= 0.02;
  });
  return columns.length > 1 && table.rows >= LEAST_UNNAMED_ROWS ? (unnamed ?? -1) : -1;
}

/** A spreadsheet's days since 1900, or MATLAB's since the year 0, from 2000 to 2050, in steps that are round only as seconds. */
function looksLikeSerialDate(level: number, step: number): boolean {
  const round = (value: number): boolean =>
    Math.abs(Number(value.toPrecision(2)) / value - 1) < 2e-3;
  const dated = [level, level - 693_960].some((day) => day > 36_526 && day < 54_789);
  return dated && round(step * DAY_S) && !round(step);
}

/** The unit of a column that states none, and whether that is certain. */
function guessUnit(table: RawTable, column: number, name: string): [TimeUnit, sure: boolean] {
  if (/millis|msec|(?:^|[_ ])ms$|[a-z]Ms$/.test(name.replace(/^M/, 'm'))) return ['ms', true];
  if (/micros|usec|(?:^|[_ ])us$/i.test(name) || /[a-z]U[Ss]$/.test(name)) return ['us', true];
  if (/nanos|nsec/i.test(name)) return ['ns', true];
  if (/(?:^|[_ ])sec(?:ond)?s?(?:$|[_ ])/i.test(name)) return ['s', true];

  const values = table.values[column];
  const level = Number(table.source.columns[column].origin ?? 0) + values[values.length >> 1];
  const step = usualStep(values);
  if (looksLikeSerialDate(level, step)) return ['day', false];
  // A date between 2001 and 2096. micros() passes through the same numbers, in far longer steps.
  const epoch = TIME_UNITS.find((unit) => {
    const seconds = level * SECONDS_PER[unit];
    return unit !== 'day' && seconds > 1e9 && seconds < 4e9 && (unit !== 's' || step < 100);
  });
  // Whole seconds could as well be millis() after two weeks.
  if (epoch) return [epoch, epoch !== 's' || step < 1];

  const { arrivalS, rows } = table;
  const arrivalStep = arrivalS ? (arrivalS[rows - 1] - arrivalS[0]) / (rows - 1) : NaN;
  const paced = TIME_UNITS.find(
    (unit) => Math.abs(Math.log((step * SECONDS_PER[unit]) / arrivalStep)) < 0.7,
  );
  if (paced) return [paced, true];

  const whole = values.subarray(0, LOOKED_AT).every((value) => !(value % 1));
  if (step < 1 || (step === 1 && !arrivalS)) return ['s', step < 1 && !whole];
  if (step <= 1000) return [whole ? 'ms' : 's', false];
  return [step < 1e6 ? 'us' : 'ns', false];
}

export function findTimeColumn(
  table: RawTable,
  meanings: ColumnMeaning[],
  setting: ReadSettings['time'],
): TimeColumn | null {
  const column = setting === null ? -1 : (setting?.column ?? recognise(table, meanings));
  const { columns } = table.source;
  if (!columns[column]) return null;
  const { name, unit: statedUnit } = meanings[column];
  const { kind, header } = columns[column];
  const stamps = { basis: `the column "${name}"`, values: table.values[column], arrivals: false };

  if (kind === 'date' || kind === 'clock') {
    const date = kind === 'clock' ? columns.findIndex((other) => other.kind === 'date') : -1;
    const values = stamps.values.map((value, i) => value + (table.values[date]?.[i] ?? 0));
    // A clock without a date starts again at midnight, and one of minutes on the hour.
    const moduli = kind === 'clock' && date < 0 ? [3600, DAY_S] : [];
    const used = date < 0 ? [column] : [column, date];
    return {
      columns: used,
      unit: 's',
      stamps: { ...stamps, values, secondsPerUnit: 1, moduli },
      doubt: null,
    };
  }

  const digits = setting?.unit
    ? null
    : readClockDigits(stamps.values, Number(columns[column].origin ?? 0));
  if (digits) {
    const basis = `${stamps.basis}, as hours, minutes and seconds`;
    const ofDay = { ...stamps, basis, values: digits, secondsPerUnit: 1, moduli: [DAY_S] };
    return { columns: [column], unit: 's', stamps: ofDay, doubt: null, ofDay: true };
  }

  const stated = parseUnit(setting?.unit ?? statedUnit ?? '', 'time');
  const [guess, sure] = guessUnit(table, column, name);
  const known = stated?.quantity === 'time' ? stated : null;
  const unit = known?.symbol ?? guess;
  const secondsPerUnit = known?.factor ?? SECONDS_PER[guess];
  const head = stamps.values.subarray(0, LOOKED_AT);
  const ticks = head.filter((value, i) => value !== head[i - 1]).length;
  const rateHz = head.length / (ticks * usualStep(stamps.values) * secondsPerUnit);
  const others = meanings.flatMap((each, i) =>
    i !== column && mostlyRises(table.values[i]) ? each.name : [],
  );
  const doubt =
    (known ?? sure) && (header || setting)
      ? null
      : warning(
          'timeGuessed',
          `Column ${header ? `"${name}"` : column + 1} was taken as time in ${unit}, which gives about ${formatShort(rateHz, 3)} Hz.`,
          [
            { set: 'timeUnit', of: [name], choices: TIME_UNITS.filter((each) => each !== unit) },
            ...(others.length > 0 ? [{ set: 'time' as const, choices: others }] : []),
            { set: 'rate' },
          ],
        );
  // A timer that is printed in seconds overflows at the same counts.
  const moduli = unit === 's' ? [2 ** 32 / 1e6, 2 ** 32 / 1e3] : TIMER_MODULI;
  const contradicted =
    doubt !== null && Math.abs(Math.log(rateHz / (table.source.statedRateHz ?? rateHz))) > 1;
  return {
    columns: [column],
    unit,
    stamps: { ...stamps, secondsPerUnit, moduli },
    doubt,
    contradicted,
  };
}
