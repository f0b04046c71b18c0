import { maxBy } from '#shared/base/numerics/statistics';
import { recogniseFredTable } from '../devices/fred/fred-columns';
import { detectFredLink } from '../devices/fred/fred-link';
import { detectNmea } from '../devices/nmea';
import { recogniseRosTable } from '../devices/ros-fields';
import { detectTeleplot } from '../devices/teleplot';
import { columnMeaning } from '../meaning/column-header';
import { detectSkeletons, type SkeletonDetection } from '../skeleton/detect-skeletons';
import { blockDoubt } from '../skeleton/block-doubt';
import { bySensor, turnsDoubt } from '../skeleton/sensor-column';
import { detectChecksummed } from '../text/checksummed-lines';
import { detectDelimited, type TableDetection } from '../text/detect-delimited';
import { detectInAnyBase } from '../text/hexadecimal';
import type { RecogniseTable } from '../text/known-table';
import type { Detection, TextOptions } from '../text/line-format';

/** Formats that describe themselves. They win where they read this share of what the general readers do. */
const DIALECTS: ((lines: string[]) => Detection | null)[] = [
  detectFredLink,
  detectNmea,
  detectTeleplot,
];
const NEARLY_ALL = 0.8;

const recogniseTable: RecogniseTable = (names) =>
  recogniseFredTable(names) ?? recogniseRosTable(names);

/** A table is the quicker, and knows empty cells and columns of text. It loses where it would drop or mix numbers. */
function tableWins(table: TableDetection, skeletons: SkeletonDetection): boolean {
  const { lines, labelled, tagged, steady } = skeletons;
  if (table.headed && !(table.spaced && labelled))
    return table.firm || table.lines >= NEARLY_ALL * lines;
  if (lines < NEARLY_ALL * table.lines) return true;
  const readsFewer = table.lines < (steady ? 0.98 : NEARLY_ALL) * lines;
  return !(labelled || tagged || !table.whole || readsFewer);
}

/** In `ax 1 ay 2` or `accel,1,2,3`, the cells of text name the others. */
function borrowNames({ format }: TableDetection, skeletons: SkeletonDetection): void {
  const own = format.source.columns.filter(({ kind }) => kind !== 'text' && kind !== 'blank');
  const headers = skeletons.format.source.columns.map(({ header }) => header);
  const telling =
    headers.every((header) => /^\p{L}/u.test(header) && !/ \d+$/.test(header)) &&
    (!headers.some((header) => / [xyz]$/.test(header)) ||
      headers.some((header) => columnMeaning(header, 0).quantity));
  if (telling && headers.length === own.length)
    own.forEach((column, i) => (column.header = headers[i]));
}

function detectGeneral(lines: string[], options: TextOptions, live: boolean): Detection | null {
  const filled = lines.filter(Boolean);
  const asOne = options.block === 1;
  const table =
    options.block && !asOne ? null : detectDelimited(filled, options, live, recogniseTable);
  const certain =
    table &&
    (options.delimiter ||
      (asOne && table.whole) ||
      (table.headed && !table.spaced && table.lines > NEARLY_ALL * filled.length));
  const skeletons = certain ? null : detectSkeletons(lines, options);
  // The later lines are found again when this format no longer reads them.
  const earlier =
    skeletons?.earlierLines && detectGeneral(lines.slice(0, skeletons.earlierLines), options, live);
  if (earlier) return earlier;
  if (!table || (skeletons && !tableWins(table, skeletons))) return skeletons;
  if (skeletons && !table.headed) borrowNames(table, skeletons);
  const parted = asOne ? table.format : bySensor(table);
  if (parted) return { lines: table.lines, format: parted };
  const bare = table.headed ? [] : table.rows.map((row) => row.map(Number));
  table.format.source.problems.push(...turnsDoubt(table), ...blockDoubt(bare));
  return table;
}

/** The format that reads most of a sample of lines, in which an empty line is ''. */
export function detectFormat(
  lines: string[],
  options: TextOptions,
  live: boolean,
): Detection | null {
  const inAnyBase = (texts: string[]): Detection | null =>
    detectInAnyBase(texts, options, (decimal) => detectGeneral(decimal, options, live));
  const own = (texts: string[]): Detection[] =>
    DIALECTS.flatMap((detect) => detect(texts.filter(Boolean)) ?? []);
  const best = (found: Detection[]): Detection | null => {
    const most = maxBy(found, (detection) => detection.lines)?.lines ?? 0;
    return found.find((detection) => detection.lines >= NEARLY_ALL * most) ?? null;
  };
  const plain = (texts: string[]): Detection | null => {
    const dialects = own(texts);
    const sure = dialects.find((found) => found.lines >= NEARLY_ALL * texts.filter(Boolean).length);
    return sure ?? best([...dialects, ...[inAnyBase(texts) ?? []].flat()]);
  };
  const checksummed = detectChecksummed(lines, plain);
  return checksummed ? best([...own(lines), checksummed]) : plain(lines);
}
