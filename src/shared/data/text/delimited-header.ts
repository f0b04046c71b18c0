/** Finds the names, units and sample rate that a table's surroundings state. */
import { parseUnit } from '#shared/base/units/units';
import { cellKind, type Layout } from './delimited-layout';
import { isComment, withoutCommentMark } from './line-format';
import { DELIMITERS, splitCells } from './split-cells';

export interface Header {
  /** One per column, with its unit in brackets where a row or cell states one. */
  names: string[];
  /** The lines that it was read from. */
  lines: string[];
}

function headerCells(line: string, { delimiter, kinds }: Layout): string[] {
  const text = withoutCommentMark(line);
  let cells = splitCells(text, DELIMITERS[delimiter]);
  if (delimiter === 'space' && cells.length !== kinds.length) {
    // Names may hold spaces: try wider gaps, then keep each "(unit)" with its name.
    const wide = text.trim().split(/\s*[,;\t]\s*|\s{2,}/);
    cells = wide.length === kinds.length ? wide : text.trim().split(/\s+(?![([]|[^([]*[)\]])/);
  }
  while (cells.length > kinds.length && cells.at(-1) === '') cells.pop();
  return cells;
}

function couldName(cells: string[], { kinds, mark }: Layout, spareNames: number): boolean {
  const needed = kinds.findLastIndex((kind) => kind !== 'blank') + 1;
  if (cells.length < needed || cells.length > kinds.length + spareNames) return false;
  const numeric = kinds.flatMap((kind, i) => (kind === 'number' ? [cells[i]] : []));
  const texts = numeric.filter((cell) => cellKind(cell, mark) === 'text');
  // A name may be a sign such as "#" or "%", but a row of signs alone is a rule.
  const words = texts.filter((cell) => /\p{L}/u.test(cell));
  // pandas leaves its index column without a name.
  const named = texts.length >= Math.max(1, numeric.length - Number(numeric[0] === ''));
  return named && words.length >= texts.length / 2;
}

function isUnitRow(cells: string[]): boolean {
  const filled = cells.filter((cell) => !/^-*$/.test(cell));
  const units = filled.filter((cell) => /^[([].*[)\]]$/.test(cell) || parseUnit(cell));
  return units.length > filled.length / 2;
}

/** `live` also looks below the first row, since a board that reboots on opening prints it late. */
export function findHeader(lines: string[], layout: Layout, live: boolean): Header | null {
  const width = layout.kinds.length;
  const names = (index: number, spareNames = 0): boolean => {
    const line = lines[index];
    const cells = headerCells(line, layout);
    // Any title is as wide as a table of one column, and a sentence may be as wide as any.
    const prose =
      width === 1
        ? isComment(line) && (/\w\s+\w/.test(line) || index < layout.firstRow - 2)
        : /[.!:]$/.test(line.trim());
    return !prose && couldName(cells, layout, spareNames);
  };
  const above = lines.slice(0, layout.firstRow).map((_, index) => index);
  const below = live && width > 1 && layout.delimiter !== 'space' ? [...lines.keys()] : [];
  const nearest = layout.firstRow - 1;
  const spare = layout.delimiter !== 'space' && width > 1 && nearest >= 0 && names(nearest, width);
  const index = spare ? nearest : (above.findLast((i) => names(i)) ?? below.find((i) => names(i)));
  if (index === undefined) return null;

  // LabVIEW states the units among its settings, each above its column.
  const labels = lines.slice(0, index).findLast((line) => line.startsWith('Y_Unit_Label'));
  if (labels) {
    const units = headerCells(labels, layout);
    const withLabel = (name: string, i: number): string => {
      const unit = name === 'X_Value' ? '' : units[i];
      return unit && name !== 'Comment' ? `${name} (${unit})` : name;
    };
    return { names: headerCells(lines[index], layout).map(withLabel), lines: [lines[index]] };
  }

  const withUnits = (nameRow: number): Header => {
    const units = headerCells(lines[nameRow + 1], layout);
    return {
      names: headerCells(lines[nameRow], layout).map((name, i) => {
        const unit = (units[i] ?? '').replace(/^[([](.*)[)\]]$|^-+$/, '$1');
        const stated = name.endsWith(`(${unit})`) || name.endsWith(`[${unit}]`);
        return unit && !stated ? `${name} (${unit})` : name;
      }),
      lines: lines.slice(nameRow, nameRow + 2),
    };
  };
  const unitsAt = (i: number): boolean => isUnitRow(headerCells(lines[i], layout));
  if (index > 0 && unitsAt(index) && names(index - 1)) return withUnits(index - 1);
  if (index < nearest && unitsAt(index + 1)) return withUnits(index);
  return { names: headerCells(lines[index], layout), lines: [lines[index]] };
}

/** The unit of a column that is followed by a cell such as `V` on every row. */
export function unitCellAfter({ kinds, rows }: Layout, column: number): string | null {
  if (kinds[column] !== 'number' || kinds[column + 1] !== 'text') return null;
  const cell = rows[rows.length - 1][column + 1];
  const alike = rows.filter((cells) => cells[column + 1] === cell).length;
  return alike >= 0.9 * rows.length && parseUnit(cell) ? cell : null;
}

const STATED =
  /^\W*(?:(fs|odr|rate|sampl(?:e|ing)[ _]?(?:rate|freq(?:uency)?)|update[ _]rate)|(delta_x|dt|sampl(?:e|ing)[ _]?(?:period|interval)))[ _]?[([]?([a-z]*)[)\]]?["\s:=,;]+(\d+(?:[.,]\d+)?(?:e[+-]?\d+)?)["\s,;]*([a-z]*)/i;

/** The rate in a line such as `Fs,100`, `// Sample rate: 50.0Hz` or `Delta_X 3,9E-5`. */
export function statedRate(preamble: string[]): number | null {
  for (const line of preamble) {
    const [, rate, period, unitBefore, digits, unitAfter] = STATED.exec(line) ?? [];
    if (!digits) continue;
    const quantity = rate ? 'frequency' : 'time';
    const unitText = unitBefore || unitAfter;
    const unit = unitText ? parseUnit(unitText, quantity) : { quantity, factor: 1 };
    const value = Number(digits.replace(',', '.')) * (unit?.factor ?? NaN);
    const hertz = period ? 1 / value : value;
    if (unit?.quantity === quantity && hertz > 0 && hertz < Infinity) {
      return Number(hertz.toPrecision(12));
    }
  }
  return null;
}
