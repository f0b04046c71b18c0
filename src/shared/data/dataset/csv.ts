import { toSi, toStated } from './channel';
import type { Dataset } from './dataset';

export interface CsvColumn {
  name: string;
  unit?: string | null;
  at(row: number): number | null | undefined;
}

const ROWS_PER_CHUNK = 4096;

/** A cell that every reader takes as this text, and no spreadsheet as a formula. */
function textCell(text: string): string {
  const oneLine = text.replace(/[\r\n]+/g, ' ');
  const inert = /^\s*[=+\-@]/.test(oneLine) ? `'${oneLine}` : oneLine;
  return /[",;\t]|^[#%/]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** A CSV file in pieces, so that a long one never sits in memory. A missing value is empty. */
export function* csvChunks(
  columns: readonly CsvColumn[],
  rows: number,
  onProgress?: (done: number) => void,
): Generator<string> {
  yield `${columns.map(({ name, unit }) => textCell(unit ? `${name} (${unit})` : name)).join(',')}\n`;
  // A lone empty cell would be a blank line, which readers skip.
  const missing = columns.length === 1 ? 'nan' : '';
  for (let start = 0; start < rows; start += ROWS_PER_CHUNK) {
    let text = '';
    for (let row = start; row < Math.min(rows, start + ROWS_PER_CHUNK); row++) {
      const cells = columns.map((column) => column.at(row));
      text += `${cells.map((value) => (Number.isFinite(value) ? value : missing)).join(',')}\n`;
    }
    yield text;
    onProgress?.(start / rows);
  }
}

/** Time first, then each channel in its stated unit or in SI. */
export function datasetCsv(
  { timeline, channels, rows }: Dataset,
  si: boolean,
  onProgress?: (done: number) => void,
): Generator<string> {
  const columns = channels.map((channel): CsvColumn => {
    const { unit, factor, offset } = si ? toSi(channel) : toStated(channel);
    const { name, values } = channel;
    // Fifteen digits hide the rounding of a conversion; unconverted values keep every digit.
    const at = (row: number): number => Number((factor * values[row] + offset).toPrecision(15));
    return { name, unit, at: factor === 1 && offset === 0 ? (row) => values[row] : at };
  });
  if (timeline) {
    columns.unshift({
      name: 't',
      unit: 's',
      at: (row) => Math.round(timeline.timeS[row] * 1e9) / 1e9,
    });
  }
  return csvChunks(columns, rows, onProgress);
}
