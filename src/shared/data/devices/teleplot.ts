/** Teleplot's line, `>name:milliseconds:value;milliseconds:value§unit|flags`, of which all but the name and a value may be left out. */
import { LIMITS } from '../table/limits';
import type { Source } from '../table/raw-table';
import { RowGatherer, type RowPart } from '../table/row-gatherer';
import type { Detection, Emit, LineFormat, Verdict } from '../text/line-format';
import { readNumber } from '../text/scan-number';

const LINE = /^>([^:|]{1,64}):([^§|]+)(?:§([^|]{0,40}))?(?:\|([a-z,]*))?\s*$/;
/** Points wait for those of other names with earlier stamps, up to this many. */
const MOST_WAITING = 4096;

interface Point {
  /** NaN where there is none. */
  stamp: number;
  values: number[];
}

function readLine(line: string): { headers: string[]; points: Point[] } | null {
  const [, name, body = '', unit = '', flags = ''] = LINE.exec(line) ?? [];
  if (!name) return null;
  const plane = flags.includes('xy');
  const points = body
    .split(';')
    .filter((point) => point.trim())
    .map((point): Point | null => {
      const numbers = point.split(':').flatMap((cell) => readNumber(cell, '.') ?? []);
      const stamps = numbers.length - (plane ? 2 : 1);
      if (numbers.length !== point.split(':').length || stamps < 0 || stamps > 1) return null;
      const [stamp = NaN] = numbers.splice(plane ? 2 : 0, stamps);
      return { stamp, values: numbers };
    });
  // After a comma comes the name of the widget that shows it.
  const label = name.split(',')[0].trim();
  const headers = (plane ? [`${label} x`, `${label} y`] : [label]).map((each) =>
    unit.trim() ? `${each} (${unit.trim()})` : each,
  );
  return points.length > 0 && points.every((point) => point !== null) ? { headers, points } : null;
}

class TeleplotFormat implements LineFormat {
  readonly source: Source = {
    description: 'Teleplot lines',
    columns: [],
    statedRateHz: null,
    problems: [],
  };
  private readonly gatherer: RowGatherer;
  private readonly parts = new Map<string, RowPart>();
  private readonly strangers = new Set<string>();
  /** The newest stamp of each name that sends several points to a line. */
  private readonly newest = new Map<RowPart, number>();
  private waiting: (Point & { part: RowPart })[] = [];

  constructor(private readonly stamped: boolean) {
    if (stamped) this.source.columns.push({ header: 'timestamp (ms)', kind: 'number' });
    this.gatherer = new RowGatherer(this.source.columns, stamped ? 0 : -1);
  }

  admit(headers: string[], batched: boolean): RowPart {
    const { columns } = this.source;
    const part = this.parts.get(headers[0]) ?? {
      columns: headers.map((header) => columns.push({ header, kind: 'number' }) - 1),
    };
    this.parts.set(headers[0], part);
    if (batched) this.newest.set(part, -Infinity);
    return part;
  }

  read(line: string, emit: Emit): Verdict {
    if (/^>:|\|t\s*$/.test(line)) return 'skipped';
    const { headers = [], points = [] } = readLine(line) ?? {};
    const part = this.parts.get(headers[0]) ?? this.meet(headers);
    if (!part) return 'foreign';
    const last = points[points.length - 1].stamp;
    if (last < (this.newest.get(part) ?? -Infinity)) this.release(Infinity, emit);
    if (this.newest.has(part)) this.newest.set(part, last);
    for (const point of points) this.waiting.push({ ...point, part });
    const inOrder =
      this.newest.size === 0 || this.waiting.length > MOST_WAITING || Number.isNaN(last);
    this.release(inOrder ? Infinity : Math.min(...this.newest.values()), emit);
    return 'read';
  }

  flush(emit: Emit): void {
    this.release(Infinity, emit);
    this.gatherer.flush(emit);
  }

  /** A name that comes once may be garbled. */
  private meet(headers: string[]): RowPart | undefined {
    if (headers.length === 0 || this.source.columns.length + 2 > LIMITS.columns) return undefined;
    if (this.strangers.has(headers[0])) return this.admit(headers, false);
    if (this.strangers.size < MOST_WAITING) this.strangers.add(headers[0]);
    return undefined;
  }

  private release(until: number, emit: Emit): void {
    const ready = this.waiting.filter(({ stamp }) => !(stamp > until));
    this.waiting = this.waiting.filter(({ stamp }) => stamp > until);
    for (const { part, values, stamp } of ready.sort((a, b) => a.stamp - b.stamp || 0))
      this.gatherer.add(part, values, this.stamped ? stamp : NaN, emit);
  }
}

export function detectTeleplot(lines: string[]): Detection | null {
  const read = lines.flatMap((line) => readLine(line) ?? []);
  const names = read.map(({ headers }) => headers[0]);
  const repeated = read.filter(
    ({ points }, i) => points.length > 1 || names.indexOf(names[i]) !== names.lastIndexOf(names[i]),
  );
  if (repeated.length === 0) return null;
  const stamped = ({ points }: (typeof read)[number]): boolean => !Number.isNaN(points[0].stamp);
  const format = new TeleplotFormat(repeated.some(stamped));
  for (const line of repeated) format.admit(line.headers, line.points.length > 1 && stamped(line));
  return { format, lines: repeated.length + lines.filter((line) => line.startsWith('>:')).length };
}
