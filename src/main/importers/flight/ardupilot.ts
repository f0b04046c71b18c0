/** ArduPilot's text log, in which FMT lines name the fields of each message. */
import { about } from '#shared/base/problems/input-error';
import { KEPT_EXAMPLES, type Rejected } from '#shared/data/table/raw-table';
import { LineSplitter } from '#shared/data/text/line-splitter';
import { readNumber } from '#shared/data/text/scan-number';
import { warning } from '#shared/base/problems/problem';
import { formatCount } from '#shared/base/format';
import { decoded, textOf } from '../decoded-text';
import { FieldColumns } from '../field-columns';
import { fileBytes } from '../file-bytes';
import type { Importer } from '../importer';
import { chooseSensors, flightTable } from './flight-log';

const USUAL = [['IMU'], ['MAG'], ['BARO']];
/** Messages that describe the log, or hold settings or text. */
const WITHOUT_SAMPLES = ['FMT', 'FMTU', 'UNIT', 'MULT', 'PARM', 'MSG', 'FILE', 'VER'];
const TEXT_TYPES = 'nNZMa';
const MOST_TOPICS = 1000;

/** Matched against `MESSAGE.Field`. */
const UNITS: [field: RegExp, unit: string][] = [
  [/\.TimeUS$/, 'us'],
  [/\.TimeMS$/, 'ms'],
  [/^(?:IMU|GYR)\d?\.Gyr[XYZ]$/, 'rad/s'],
  [/^(?:IMU|ACC)\d?\.Acc[XYZ]$/, 'm/s^2'],
  [/^MAG\d?\.Mag[XYZ]$/, 'mgauss'],
  [/^BAR[O\d]\.Press$/, 'Pa'],
  [/^IMU\d?\.T(?:emp)?$|^BAR[O\d]\.(?:Gnd)?Temp$/, 'degC'],
  [/^(?:BAR[O\d]|GPS\d?|POS|AHR2)\.Alt$/, 'm'],
  [/^(?:GPS\d?|POS|AHR2)\.(?:Lat|Lng|GCrs)$|^(?:ATT|AHR2)\.(?:Des)?(?:Roll|Pitch|Yaw)$/, 'deg'],
  [/^GPS\d?\.(?:Spd|VZ)$|^BAR[O\d]\.CRt$/, 'm/s'],
];
/** Health flags, error counts, rates and offsets that come with a sensor's samples. */
const STATUS =
  /^IMU\d?\.(?:E[GA]|Err[GA]|[GA]H|[GA]Hz|GyHlt|AcHlt)$|^MAG\d?\.(?:M?Ofs[XYZ]|MO[XYZ]|S)$|^BAR[O\d]\.(?:SMS|Offset|H)$/;

interface Format {
  /** Null for a field of text, and for the sensor's number. */
  headers: (string | null)[];
  instanceAt: number;
}

function formatOf(name: string, types: string, fields: string[]): Format {
  const instanceAt = fields.findIndex(
    (field, i) => i === 1 && /^(?:I|Inst|Instance|C|IMU)$/.test(field),
  );
  const headers = fields.map((field, i) => {
    if (i === instanceAt || TEXT_TYPES.includes(types[i])) return null;
    if (STATUS.test(`${name}.${field}`)) return `${field} status`;
    const unit = UNITS.find(([pattern]) => pattern.test(`${name}.${field}`))?.[1];
    return unit ? `${field} (${unit})` : field;
  });
  return { headers, instanceAt };
}

export const read: Importer = async (path, options) => {
  const formats = new Map<string, Format>();
  const counts = new Map<string, number>();
  const topics = new Map<string, FieldColumns>();
  const rejected: Rejected = { count: 0, examples: [] };
  const wanted = (options.parts?.length ? options.parts : USUAL.flat()).map((part) =>
    part.toUpperCase(),
  );
  let number = 0;
  const reject = (text: string): void => {
    if (rejected.count++ < KEPT_EXAMPLES)
      rejected.examples.push({ line: number, text: text.slice(0, 120) });
  };

  function take(line: string): void {
    number++;
    const [name, ...cells] = line.split(',').map((cell) => cell.trim());
    if (name === 'FMT' && cells.length > 4 && formats.size < MOST_TOPICS)
      formats.set(cells[2], formatOf(cells[2], cells[3], cells.slice(4)));
    if (!name || WITHOUT_SAMPLES.includes(name)) return;
    const format = formats.get(name);
    if (!format || cells.length < format.headers.length) return reject(line);
    const instance = Number(cells[format.instanceAt] ?? 0);
    const topic = instance > 0 && instance < 16 ? `${name}.${instance}` : name;
    counts.set(topic, (counts.get(topic) ?? 0) + 1);
    if (!wanted.includes(topic.toUpperCase())) return;
    const values = format.headers.map((header, i) => (header ? readNumber(cells[i], '.') : NaN));
    const ragged = cells.length > values.length && format.headers.at(-1) !== null;
    if (ragged || values.includes(undefined)) return reject(line);
    const columns = topics.get(topic) ?? new FieldColumns();
    topics.set(topic, columns);
    format.headers.forEach((header, i) => header && columns.set(header, values[i] ?? NaN));
    columns.endRow();
  }

  const splitter = new LineSplitter(take, reject);
  for await (const piece of decoded(fileBytes(path, options.name, options), options))
    about(options.name, () => splitter.push(textOf(piece)));
  // A last line with no end may be cut within a number.
  if (splitter.rest().trim()) reject('the last line, which has no end');
  const choice = chooseSensors(counts, USUAL, options);
  if (!options.parts?.length && choice.taken.some((topic) => !wanted.includes(topic.toUpperCase())))
    return read(path, { ...options, parts: choice.taken });
  const table = flightTable(topics, choice, 'ArduPilot log', options);
  if (rejected.count > 0 && table.source.joined)
    table.source.problems.push(
      warning(
        'rejectedLines',
        `${formatCount(rejected.count, 'line')} could not be read, the first being line ${formatCount(rejected.examples[0].line)}.`,
      ),
    );
  return { ...table, rejected };
};
