/** The cells of a worksheet as text. A number keeps every digit, whatever its format shows. */
import { warning, type Problem } from '#shared/base/problems/problem';
import { DAY_S } from '#shared/data/text/date-time';
import { xmlSteps } from './xml';

type NumberStyle = 'date' | 'clock' | 'elapsed' | 'percent' | null;

export interface CellContext {
  strings: string[];
  /** By the index of a cell's style. */
  styles: NumberStyle[];
  from1904: boolean;
}

const UNCOMPUTED = warning(
  'uncomputedFormulas',
  'Some formulas have no stored value, so their cells are empty. Open the workbook in a spreadsheet and save it.',
);

export interface SheetRow {
  /** From 1, as the sheet shows it. */
  number: number;
  /** By column, with holes. */
  cells: string[];
}

/** Days from each of the two date systems' day 0 to 1970. */
const DAYS_TO_1970 = { from1900: 25_569, from1904: 24_107 };
const MOST_COLUMNS = 16_384;

/** Formats below 164 are built in: ECMA-376, part 1, 18.8.30. */
export function numberStyleOf(id: number, code: string | undefined): NumberStyle {
  if (code === undefined) {
    if (id === 9 || id === 10) return 'percent';
    if (id === 46) return 'elapsed';
    if ((id >= 14 && id <= 17) || id === 22 || (id >= 27 && id <= 31) || (id >= 50 && id <= 58))
      return 'date';
    return (id >= 18 && id <= 21) || (id >= 45 && id <= 47) ? 'clock' : null;
  }
  const letters = code.replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]/gi, '');
  if (letters.includes('%')) return 'percent';
  if (letters.includes('[')) return 'elapsed';
  return /[yd]/i.test(letters) && !/standard/i.test(letters)
    ? 'date'
    : /[hs]/i.test(letters) && letters.includes(':')
      ? 'clock'
      : null;
}

function timeText(serial: number, style: NumberStyle, from1904: boolean): string {
  const days = serial - DAYS_TO_1970[from1904 ? 'from1904' : 'from1900'];
  // A serial date resolves about a microsecond, so ten of them are its last true digit.
  const ticks = Math.round(days * DAY_S * 1e5);
  const seconds = Math.floor(ticks / 1e5);
  const fraction = String(ticks - seconds * 1e5).padStart(5, '0');
  const text = `${new Date(1000 * seconds).toISOString().slice(0, 19)}.${fraction}`;
  const hours = Math.floor(seconds / 3600) + 24 * DAYS_TO_1970[from1904 ? 'from1904' : 'from1900'];
  if (style === 'elapsed' && hours < 10_000) return hours + text.slice(13);
  return style === 'clock' && serial < 1000 ? text.slice(11) : text;
}

function columnOf(reference: string): number {
  let column = 0;
  for (const letter of reference.replace(/\d+$/, ''))
    column = 26 * column + letter.charCodeAt(0) - 64;
  return column - 1;
}

/** The rows that hold anything, a chunk's worth at a time. */
export async function* sheetRows(
  bytes: AsyncIterable<Buffer>,
  { strings, styles, from1904 }: CellContext,
  problems: Problem[],
): AsyncGenerator<SheetRow[]> {
  const rows: SheetRow[] = [];
  let row: SheetRow = { number: 0, cells: [] };
  let [column, type, style, value, inValue] = [-1, '', 0, '', false];

  let formula = false;

  function cellText(): string {
    if (type === 's') return strings[Number(value)] ?? '';
    if (type !== 'n') return value;
    const serial = Number(value);
    if (styles[style] === 'percent') return String(Number((100 * serial).toPrecision(15)));
    return styles[style] && serial >= 0 && serial < 3e6
      ? timeText(serial, styles[style], from1904)
      : value;
  }

  const steps = xmlSteps(bytes, {
    open(tag, attribute) {
      inValue = tag === 'v' || tag === 't';
      formula = tag === 'f' || (formula && tag !== 'c');
      if (tag === 'row')
        [row, column] = [{ number: Number(attribute('r') ?? row.number + 1), cells: [] }, -1];
      if (tag !== 'c') return;
      const reference = attribute('r');
      column = reference ? columnOf(reference) : column + 1;
      if (!(column >= 0 && column < MOST_COLUMNS)) throw new Error(`it has a cell ${reference}`);
      [type, style, value] = [attribute('t') ?? 'n', Number(attribute('s') ?? 0), ''];
    },
    text: (text) => inValue && (value += text),
    close(tag) {
      inValue = false;
      const uncomputed = tag === 'c' && formula && type === 'n' && value === '';
      if (uncomputed && !problems.includes(UNCOMPUTED)) problems.push(UNCOMPUTED);
      const text = tag === 'c' && value !== '' ? cellText() : '';
      if (text.trim() !== '') row.cells[column] = text;
      if (tag === 'row' && row.cells.length > 0) rows.push(row);
    },
  });
  try {
    while (!(await steps.next()).done) yield rows.splice(0);
  } finally {
    await steps.return(undefined);
  }
}
