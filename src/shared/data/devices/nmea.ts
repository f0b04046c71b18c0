/** The NMEA 0183 sentences of a satellite receiver or a compass. */
import { warning } from '#shared/base/problems/problem';
import type { RawColumn, Source } from '../table/raw-table';
import { verified } from '../text/checksummed-lines';
import type { Detection, Emit, LineFormat, Verdict } from '../text/line-format';

const HEADERS = {
  time: 'time',
  latitude: 'latitude (deg)',
  longitude: 'longitude (deg)',
  altitude: 'altitude (m)',
  speed: 'speed (m/s)',
  course: 'course (deg)',
  heading: 'heading (deg)',
  quality: 'fix status',
  satellites: 'satellites',
  hdop: 'hdop',
  vdop: 'vdop',
};
type Fix = Partial<Record<keyof typeof HEADERS, number>>;
const FIELDS = Object.keys(HEADERS) as (keyof Fix)[];

const MOST_TOLD = 8;
const KNOT = 1852 / 3600;
const SENTENCE = /^\$[A-Z]{2}([A-Z]{3}),/;

/** A logger may put a tag before a sentence, and a stamp after it. */
const sentenceOf = (line: string): string =>
  /\$[A-Z]{4,8},[^*]*\*[\dA-F]{2}/i.exec(line)?.[0] ?? '';

const number = (cell = ''): number => (/^[+-]?\d+\.?\d*$/.test(cell) ? Number(cell) : NaN);

function secondsOf(hhmmss = ''): number {
  const value = number(hhmmss);
  return (
    3600 * Math.floor(value / 1e4) + 60 * (Math.floor(value / 100) % 100) + number(hhmmss.slice(4))
  );
}

/** From degrees and minutes run together, and a hemisphere. */
function degreesOf(ddmm: string, hemisphere: string): number {
  const value = number(ddmm);
  const sign = { N: 1, E: 1, S: -1, W: -1 }[hemisphere] ?? NaN;
  return sign * (Math.floor(value / 100) + (value % 100) / 60);
}

const position = (cells: string[], at: number): Fix => ({
  latitude: degreesOf(cells[at], cells[at + 1]),
  longitude: degreesOf(cells[at + 2], cells[at + 3]),
});

/** Without a fix, a receiver may repeat its last position. */
const READERS: Record<string, (cells: string[]) => Fix> = {
  GGA: (cells) => ({
    time: secondsOf(cells[1]),
    quality: number(cells[6]),
    satellites: number(cells[7]),
    ...(number(cells[6]) > 0 && {
      ...position(cells, 2),
      hdop: number(cells[8]),
      altitude: number(cells[9]),
    }),
  }),
  RMC: (cells) => ({
    time: secondsOf(cells[1]),
    ...(cells[2] === 'A' && {
      ...position(cells, 3),
      speed: KNOT * number(cells[7]),
      course: number(cells[8]),
    }),
  }),
  GLL: (cells) => ({ time: secondsOf(cells[5]), ...(cells[6] === 'A' && position(cells, 1)) }),
  VTG: (cells) =>
    cells[9] === 'N' ? {} : { course: number(cells[1]), speed: KNOT * number(cells[5]) },
  GSA: (cells) =>
    number(cells[2]) > 1 ? { hdop: number(cells[16]), vdop: number(cells[17]) } : {},
  HDT: (cells) => ({ heading: number(cells[1]) }),
};
/** Lists of satellites, dates and messages. */
const WITHOUT_SAMPLES = ['GSV', 'ZDA', 'TXT'];

class NmeaFormat implements LineFormat {
  readonly source: Source;
  private fix: Fix = {};
  private clockUnset = false;
  private readonly told = new Set<string>();

  constructor(private readonly timed: boolean) {
    const columns = FIELDS.map((field): RawColumn => ({
      header: HEADERS[field],
      kind: field === 'time' && timed ? 'clock' : 'blank',
    }));
    this.source = { description: 'NMEA sentences', columns, statedRateHz: null, problems: [] };
  }

  read(whole: string, emit: Emit): Verdict {
    const line = sentenceOf(whole);
    const body = verified(line);
    if (body === null) return 'foreign';
    const type = SENTENCE.exec(line)?.[1] ?? '';
    if (!Object.hasOwn(READERS, type)) return this.leaveOut(body.split(',')[0], type);
    const read = Object.entries(READERS[type](body.split(','))).filter(
      ([, value]) => !Number.isNaN(value),
    );
    const fix: Fix = Object.fromEntries(read);
    const later = fix.time !== undefined && fix.time !== (this.fix.time ?? fix.time);
    if (later || (!this.timed && read.some(([field]) => field in this.fix))) this.flush(emit);
    if (type === 'HDT' && 'heading' in this.fix)
      this.tell(
        'HDT',
        'The heading comes more often than the fixes, which alone have a time. The last of each fix was kept.',
      );
    // Before it has found a satellite, a receiver counts from 1980 or from nothing.
    if (type === 'RMC')
      this.clockUnset = /^V,(?:[^,]*,){6}(?:\d{4}[89]\d)?,/.test(body.split(',').slice(2).join());
    Object.assign(this.fix, fix);
    return 'read';
  }

  flush(emit: Emit): void {
    if (this.clockUnset)
      this.tell('RMC', 'Sentences from before the receiver knew the time were left out.');
    else if (Object.keys(this.fix).length > 0) emit(FIELDS.map((field) => this.fix[field] ?? NaN));
    this.fix = {};
  }

  private leaveOut(name: string, type: string): Verdict {
    if (!WITHOUT_SAMPLES.includes(type))
      this.tell(
        name,
        `The sentence "$${name}" is not one that is read, so its numbers were left out.`,
      );
    return 'skipped';
  }

  private tell(subject: string, message: string): void {
    if (this.told.has(subject) || this.told.size > MOST_TOLD) return;
    this.told.add(subject);
    this.source.problems.push(warning('partsLeftOut', message));
  }
}

export function detectNmea(lines: string[]): Detection | null {
  const sentences = lines.map(sentenceOf).filter((line) => verified(line) !== null);
  const types = sentences.map((line) => SENTENCE.exec(line)?.[1] ?? '');
  const own = types.filter(
    (type) => Object.hasOwn(READERS, type) || WITHOUT_SAMPLES.includes(type),
  );
  if (own.length <= sentences.length / 2 || !own.some((type) => Object.hasOwn(READERS, type)))
    return null;
  const timed = types.some((type) => ['GGA', 'RMC', 'GLL'].includes(type));
  return { format: new NmeaFormat(timed), lines: sentences.length };
}
