/** The options of every command that reads data. */
import { InvalidArgumentError, Option, type Command } from 'commander';
import { InputError } from '#shared/base/problems/input-error';
import { parseScale } from '#shared/base/units/parse-value';
import { resolvePreset } from '#shared/data/devices/presets/apply-preset';
import { BUILT_IN_PRESETS } from '#shared/data/devices/presets/built-in';
import {
  parsePresetChoice,
  type PresetChoice,
  type SavedPreset,
} from '#shared/data/devices/presets/preset';
import type { Correction } from '#shared/data/meaning/correction';
import { CLOCK_KINDS } from '#shared/data/meaning/settings';
import type { ReadOptions } from '#shared/data/reading/read-options';
import { parseBits, parseBlock, parseTimeColumn } from '#shared/data/reading/reading-remedies';
import { FRAME_EXAMPLE, parseFrameLayouts } from '#shared/data/stream/frame-layout';
import type { Choice } from '#shared/data/table/choice';
import type { TextOptions } from '#shared/data/text/line-format';
import { DELIMITERS } from '#shared/data/text/split-cells';
import { ENCODINGS } from '#shared/data/text/text-encoding';
import { correctionsOf } from '#shared/profile/store-results';
import type { DataRequest } from '../../jobs/data/load-data';
import { assignments, checked, list, nonNegative, positive } from './option-values';
import { lookup } from './stored-arguments';

export interface ColumnFlags
  extends Omit<TextOptions, 'parts'>, Partial<Record<Choice['kind'], string[]>> {
  rate?: number;
  time?: ReadOptions['time'];
  clock?: ReadOptions['clock'];
  names?: string[];
  unit?: ReadOptions['units'];
  scale?: ReadOptions['scales'];
  signed?: ReadOptions['signed'];
  calibration?: string;
  preset?: PresetChoice[];
}

export interface DataFlags extends ColumnFlags {
  from?: number;
  to?: number;
}

function unit(text: string): string {
  if (text.length > 40) throw new InvalidArgumentError('A unit has at most 40 characters.');
  return text;
}

function presets(text: string, earlier: PresetChoice[] = []): PresetChoice[] {
  const choice = checked(parsePresetChoice)(text);
  if (BUILT_IN_PRESETS.has(choice.name)) checked(() => resolvePreset(choice))(text);
  return [...earlier, choice];
}

const frameLayout = checked((text) => (parseFrameLayouts(text), text));

export function withColumnOptions(command: Command): Command {
  return command
    .optionsGroup('Reading data:')
    .option(
      '--rate <hz>',
      'sample rate, when there is no time column or to override it',
      positive('frequency'),
    )
    .option(
      '--time <column[:unit]>',
      'the time column, when it is not recognised',
      checked(parseTimeColumn),
    )
    .addOption(
      new Option(
        '--clock <kind>',
        'stamps are on time, late or uneven by design; when that is judged wrongly',
      ).choices(CLOCK_KINDS),
    )
    .option('--names <a,b,c>', 'names for the columns, in order', list)
    .option(
      '--unit <column=unit>',
      'repeatable; * matches any part of a name, and commas part several',
      assignments('"gyro*=deg/s"', unit),
    )
    .option(
      '--scale <column=factor>',
      'repeatable; number × factor is in the unit',
      assignments('"gyro*=1/131"', checked(parseScale)),
    )
    .option(
      '--signed <column=bits>',
      'repeatable; for negative counts that were printed without a sign',
      assignments('"a*=16"', checked(parseBits)),
    )
    .option('--preset <name[:option=value,…]>', 'repeatable; see "sensorbench presets"', presets)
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
    )
    .addOption(
      new Option('--base <n>', 'of whole numbers, when it is detected wrongly').choices([
        '10',
        '16',
      ]),
    )
    .option(
      '--block <lines>',
      'lines to a sample, when nothing in them shows it',
      checked(parseBlock),
    )
    .option('--frame <layout>', `for binary frames, such as "${FRAME_EXAMPLE}"`, frameLayout);
}

export function withFileOptions(command: Command): Command {
  const repeated = (name: string, earlier: string[] = []): string[] => [...earlier, name];
  return withColumnOptions(command)
    .addOption(new Option('--encoding <name>', 'of a text file').choices(ENCODINGS))
    .option('--topic <name>', 'of a bag or a flight log; repeatable', repeated)
    .option('--sheet <name>', 'of a workbook; repeatable', repeated)
    .option('--variable <name>', 'of a MATLAB, HDF5 or NumPy file; repeatable', repeated)
    .option('--member <name>', 'of a zip archive; repeatable', repeated);
}

export function withDataOptions(command: Command): Command {
  return withFileOptions(command)
    .option('--from <time>', 'start of a span, from the first row', nonNegative('time'))
    .option('--to <time>', 'end of a span, from the first row', nonNegative('time'));
}

function correctionsIn(name: string): Correction[] {
  const corrections = name === 'none' ? [] : correctionsOf(lookup.profile(name));
  if (name === 'none' || corrections.length > 0) return corrections;
  throw new InputError('noCalibration', `The profile ${name} has no calibration to apply.`);
}

export function readOptions({
  rate,
  time,
  clock,
  names,
  unit,
  scale,
  signed,
  calibration,
  preset,
}: ColumnFlags): ReadOptions {
  const corrections = calibration === undefined ? undefined : correctionsIn(calibration);
  return {
    rateHz: rate,
    time,
    clock,
    names,
    units: unit,
    scales: scale,
    signed,
    corrections,
    presets: preset?.map((choice) => lookup.preset(choice)),
  };
}

export function savedPreset({ preset = [] }: ColumnFlags): SavedPreset | undefined {
  return preset.map((choice) => lookup.preset(choice)).find((each) => 'saved' in each)?.saved;
}

/** Those given, or else a saved preset's. */
export function textOptions(flags: ColumnFlags): TextOptions {
  const { delimiter, decimal, base, block, encoding, preset = [] } = flags;
  const frame =
    flags.frame ?? preset.map(({ name }) => BUILT_IN_PRESETS.get(name)?.frame).find(Boolean);
  const parts = flags.topic ?? flags.sheet ?? flags.variable ?? flags.member;
  const given = { delimiter, decimal, base, block, frame, encoding, parts };
  return Object.values(given).some(Boolean) ? given : (savedPreset(flags)?.textOptions ?? {});
}

export function dataRequest(path: string, flags: DataFlags): DataRequest {
  const { from, to } = flags;
  return {
    path,
    textOptions: textOptions(flags),
    options: readOptions(flags),
    span: { fromS: from, toS: to },
  };
}
