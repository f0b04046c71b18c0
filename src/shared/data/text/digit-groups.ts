import type { DecimalMark } from './scan-number';

const GROUPED = /^([+-]?[1-9]\d{0,2})((?:([,.'’\s])\d{3})(?:\3\d{3})*)(?:([.,])(\d+))?$/;

/**
 * A row's cells without a spreadsheet's thousands separators. A lone cell may be two numbers, and
 * `10,286` may be a decimal, so those stay as they are unless the user has `stated` the mark.
 */
export function ungrouped(cells: string[], mark: DecimalMark, stated: boolean): string[] {
  if (cells.length < 2 && !stated) return cells;
  return cells.map((cell) => {
    const [, head, groups, separator, ownMark = mark, fraction] = GROUPED.exec(cell) ?? [];
    if (!head || separator === mark || ownMark !== mark) return cell;
    const doubtful = /^[.,]\d{3}$/.test(groups) && !fraction && !stated;
    return doubtful ? cell : cell.replaceAll(separator, '');
  });
}
