import { warning, type Problem } from '#shared/base/problems/problem';
import { LIMITS } from '#shared/data/table/limits';
import type { SheetRow } from './sheet-rows';

/** The table's columns are those that these first rows fill. */
const ROWS_LOOKED_AT = 300;

/** Writes a sheet's rows as equally wide, tab-separated lines, each at its row's number. */
export class SheetText {
  readonly problems: Problem[] = [];
  private columns: number[] | null = null;
  private line = 0;

  async *of(chunks: AsyncIterable<SheetRow[]>): AsyncGenerator<string> {
    let held: SheetRow[] = [];
    for await (const rows of chunks) {
      held = held.concat(rows);
      if (!this.columns && held.length < ROWS_LOOKED_AT) continue;
      yield this.lines(held);
      held = [];
    }
    yield this.lines(held);
  }

  private lines(rows: SheetRow[]): string {
    const filled = (): string[] =>
      rows.slice(0, ROWS_LOOKED_AT).flatMap(({ cells }) => Object.keys(cells));
    const columns = (this.columns ??= [...new Set(filled())].map(Number).sort((a, b) => a - b));
    const lines = rows.map(({ number, cells }) => {
      const kept = columns.map((column) => cells[column] ?? '');
      if (this.problems.length === 0 && Object.keys(cells).length > kept.filter(Boolean).length)
        this.problems.push(
          warning(
            'cellsLeftOut',
            `Cells beside the table were left out, the first in row ${number}.`,
          ),
        );
      const skipped = Math.min(LIMITS.linesBeforeData, Math.max(0, number - this.line - 1));
      this.line = number;
      // Lines of a log that were pasted into one column are still that log.
      const text = columns.length === 1 ? kept[0] : kept.map(quotedCell).join('\t');
      return `${'\n'.repeat(skipped)}${text.replace(/[\r\n]+/g, ' ')}\n`;
    });
    return lines.join('');
  }
}

const quotedCell = (cell: string): string =>
  /["\t]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
