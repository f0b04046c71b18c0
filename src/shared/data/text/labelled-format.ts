import { parseUnit } from '#shared/base/units/units';
import { LIMITS } from '../table/limits';
import type { Source } from '../table/raw-table';
import { statedRate } from './delimited-header';
import { isComment, type Detection, type Emit, type LineFormat, type Verdict } from './line-format';
import { readNumber } from './scan-number';

export interface Pair {
  label: string;
  value: number;
  unit: string;
  /** It is the time of the pair after it, and comes first on its line. */
  stamp?: boolean;
}

type PairReader = (line: string) => Pair[] | null;

/** A label, `:` or `=`, a whole number token, and perhaps a unit. */
const PAIR =
  /[\s,;|>]*([\p{L}_][^:=,;|\t]{0,63}?)\s*[:=]\s*([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|[+-]?(?:nan|inf|ovf))(?: ?([\p{L}°%][^\s:=,;|]{0,15})(?=\s*(?:$|[,;|])|\s+[\p{L}_]))?(?=$|[\s,;|])/iuy;
const MOST_STRANGERS = 1000;

/** The pairs that make up the whole of a line, or null. */
function readPairs(line: string): Pair[] | null {
  const text = line.replace(/[\s,;|]+$/, '');
  const pairs: Pair[] = [];
  for (PAIR.lastIndex = 0; PAIR.lastIndex < text.length;) {
    const match = PAIR.exec(text);
    if (!match) return null;
    let [, label, , unit = ''] = match as string[];
    if (unit && unit !== '%' && !parseUnit(unit)) {
      // Not a unit, so the first word of the next label, which a space must part from the number.
      const start = PAIR.lastIndex - unit.length;
      if (text[start - 1] !== ' ') return null;
      if (/^\s+\S/.test(text.slice(PAIR.lastIndex))) [PAIR.lastIndex, unit] = [start, ''];
    }
    // In "Rotation X: 1, Y: 2, Z: 3" the first word belongs to all three.
    const group = /^(.+[ _.])[xy]$/i.exec(pairs.at(-1)?.label ?? '')?.[1];
    if (group && /^[yz]$/i.test(label)) label = group + label;
    pairs.push({ label, value: readNumber(match[2], '.') ?? NaN, unit });
  }
  // So does the unit after Z.
  pairs.forEach((pair, i) => {
    const trio = pairs.slice(Math.max(0, i - 2), i + 1);
    if (trio.map(({ label }) => label.slice(-1).toLowerCase()).join('') !== 'xyz') return;
    for (const member of trio) member.unit ||= pair.unit;
  });
  return new Set(pairs.map(({ label }) => label)).size === pairs.length ? pairs : null;
}

function signatureOf(pairs: Pair[]): string {
  return pairs.map(({ label }) => label).join('\n');
}

/**
 * `label:value` lines. Lines with different labels fill one row until a label comes again.
 * A new kind of line is believed once it has been seen twice, so that a garbled one is not.
 */
class LabelledFormat implements LineFormat {
  private readonly columnOf = new Map<string, number>();
  private readonly known = new Map<string, number[]>();
  private readonly strangers = new Set<string>();
  private readonly values: number[] = [];
  private readonly filled = new Set<number>();
  private readonly latest = new Map<number, { stamp: number; step: number }>();
  private timedBySlow = false;

  constructor(
    readonly source: Source,
    private readonly readPairs: PairReader,
  ) {}

  admit(pairs: Pair[]): number[] {
    const columns = pairs.map(({ label, unit }) => {
      if (!this.columnOf.has(label)) {
        this.columnOf.set(label, this.values.push(NaN) - 1);
        this.source.columns.push({ header: unit ? `${label} (${unit})` : label, kind: 'number' });
      }
      return this.columnOf.get(label) ?? 0;
    });
    this.known.set(signatureOf(pairs), columns);
    return columns;
  }

  read(line: string, emit: Emit): Verdict {
    const pairs = this.readPairs(line);
    const columns = pairs && (this.known.get(signatureOf(pairs)) ?? this.meet(pairs));
    if (!columns) {
      const ours = [...this.columnOf.keys()].some((label) => line.includes(label));
      return ours && /[:=]/.test(line) ? 'damaged' : 'foreign';
    }
    const written = pairs.map(({ value }) => value);
    if (pairs[0].stamp) written[0] = this.stampRow(columns, written[0], emit);
    else if (columns.some((column) => this.filled.has(column))) this.flush(emit);
    columns.forEach((column, i) => {
      this.values[column] = written[i];
      this.filled.add(column);
    });
    if (this.filled.size === this.values.length) this.flush(emit);
    return 'read';
  }

  flush(emit: Emit): void {
    if (this.filled.size > 0) emit(this.values);
    this.filled.clear();
    this.values.fill(NaN);
  }

  /** A stamped value goes to the row that is nearest in time. Gives that row's time, which is its fastest label's. */
  private stampRow([time, column]: number[], stamp: number, emit: Emit): number {
    const step = stamp - (this.latest.get(column)?.stamp ?? -Infinity);
    this.latest.set(column, { stamp, step });
    const shortest = Math.min(...[...this.latest.values()].map((each) => each.step));
    if (this.filled.has(column) || stamp - this.values[time] > Math.max(1, shortest / 2))
      this.flush(emit);
    const slow = step > 1.5 * shortest;
    if (this.filled.has(time) && (slow || !this.timedBySlow)) return this.values[time];
    this.timedBySlow = slow;
    return stamp;
  }

  private meet(pairs: Pair[]): number[] | null {
    const signature = signatureOf(pairs);
    // The start or end of a known line is that line cut short, however often it comes.
    const cut = [...this.known.keys()].some((whole) => whole.includes(signature));
    if (cut || this.values.length + pairs.length > LIMITS.columns) return null;
    if (this.strangers.has(signature)) return this.admit(pairs);
    if (this.strangers.size < MOST_STRANGERS) this.strangers.add(signature);
    return null;
  }
}

export function detectLabelled(lines: string[]): Detection | null {
  return detectPairs(lines, readPairs, 'label:value pairs');
}

export function detectPairs(
  lines: string[],
  read: PairReader,
  description: string,
): Detection | null {
  const parsed = lines.map((line) => (isComment(line) ? null : read(line)));
  const signatures = parsed.map((pairs) => (pairs?.length ? signatureOf(pairs) : null));
  const repeated = signatures.map(
    (signature) =>
      signature !== null && signatures.indexOf(signature) !== signatures.lastIndexOf(signature),
  );
  if (!repeated.includes(true)) return null;
  const format = new LabelledFormat(
    {
      description,
      columns: [],
      statedRateHz: statedRate(lines.slice(0, repeated.indexOf(true))),
      problems: [],
    },
    read,
  );
  parsed.forEach((pairs, i) => pairs && repeated[i] && format.admit(pairs));
  return { format, lines: repeated.filter(Boolean).length };
}
