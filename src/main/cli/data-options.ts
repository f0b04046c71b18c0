/** The options of every command that reads data. */
import { InvalidArgumentError, Option, type Command } from 'commander';
import type { Correction } from '#shared/calibration/correction';
import { InputError } from '#shared/errors/input-error';
import { correctionsOf } from '#shared/profile/store-results';
import type { ReadOptions } from '#shared/table/read-options';
import { TIME_UNITS } from '#shared/table/settings';
import type { TextOptions } from '#shared/text/line-format';
import { DELIMITERS } from '#shared/text/split-cells';
import { parseScale } from '#shared/units/parse-value';
import { parseUnit } from '#shared/units/units';
import type { DataRequest } from '../jobs/load-data';
import { assignments, checked, list, nonNegative, positive } from './option-values';
import { lookup } from './stored-arguments';

export interface ColumnFlags extends TextOptions {
  rate?: number;
  time?: ReadOptions['time'];
  names?: string[];
  unit?: ReadOptions['units'];
  scale?: ReadOptions['scales'];
  calibration?: string;
}

export interface DataFlags extends ColumnFlags {
  from?: number;
  to?: number;
}

function timeColumn(text: string): ReadOptions['time'] {
  const [, column, unitText] = /^(.+):([^:]*)$/s.exec(text) ?? [];
  if (!column) return { column: text };
  const unit = TIME_UNITS.find((symbol) => symbol === parseUnit(unitText, 'time')?.symbol);
  if (!unit) throw new InvalidArgumentError(`The unit must be one of ${TIME_UNITS.join(', ')}.`);
  return { column, unit };
}

function unit(text: string): string {
  if (text.length > 40) throw new InvalidArgumentError('A unit has at most 40 characters.');
  return text;
}

export function withColumnOptions(command: Command): Command {
  return command
    .optionsGroup('Reading data:')
    .option(
      '--rate <hz>',
      'sample rate, when there is no time column or to override it',
      positive('frequency'),
    )
    .option('--time <column[:unit]>', 'the time column, when it is not recognised', timeColumn)
    .option('--names <a,b,c>', 'names for the columns, in order', list)
    .option(
      '--unit <column=unit>',
      'repeatable; * matches any part of a name',
      assignments('"gyro*=deg/s"', unit),
    )
    .option(
      '--scale <column=factor>',
      'repeatable; number × factor is in the unit',
      assignments('"gyro*=1/131"', checked(parseScale)),
    )
    .option(
      '--calibration <profile>',
      'apply the calibrations of this profile; "none" takes them off',
    )
    .addOption(
      new Option('--delimiter <name>', 'when it is detected wrongly').choices(
        Object.keys(DELIMITERS),
      ),
    )
    .addOption(
      new Option('--decimal <mark>', 'when it is detected wrongly').choices(['point', 'comma']),
    );
}

export function withDataOptions(command: Command): Command {
  return withColumnOptions(command)
    .option('--from <time>', 'start of a span, from the first row', nonNegative('time'))
    .option('--to <time>', 'end of a span, from the first row', nonNegative('time'));
}

function correctionsIn(name: string): Correction[] {
  const corrections = name === 'none' ? [] : correctionsOf(lookup.profile(name));
  if (name === 'none' || corrections.length > 0) return corrections;
  throw new InputError(`The profile ${name} has no calibration to apply.`);
}

export function readOptions({
  rate,
  time,
  names,
  unit,
  scale,
  calibration,
}: ColumnFlags): ReadOptions {
  const corrections = calibration === undefined ? undefined : correctionsIn(calibration);
  return { rateHz: rate, time, names, units: unit, scales: scale, corrections };
}

export function dataRequest(path: string, flags: DataFlags): DataRequest {
  const { delimiter, decimal, from, to } = flags;
  return {
    path,
    textOptions: { delimiter, decimal },
    options: readOptions(flags),
    span: { fromS: from, toS: to },
  };
}
