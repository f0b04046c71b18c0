/** FRED's serial protocol, BDT 1.0: a title line, and then a line for each field. */
import { warning } from '#shared/base/problems/problem';
import type { Source } from '../../table/raw-table';
import type { Detection, Emit, LineFormat, Verdict } from '../../text/line-format';
import { readNumber } from '../../text/scan-number';
import { LOG_FIELDS, RUN_COLUMNS, RUN_STATUS } from './fred-columns';

const TITLE = /^\s*BDT 1\.0 (DATA|ESTIMATE|INFO|PARAMS|MATRIX)\s*$/;
const FIELD = /^\s*([A-Za-z][\w ]{0,60}?)\s*:\s*(.*?)\s*$/;

const [PWM, DISTANCE, PULSES, POSITION, VELOCITY, POSITION_VARIANCE, VELOCITY_VARIANCE, TARGET] =
  LOG_FIELDS;
const [ATTEMPT, SINCE_START, , SPEED, STOP_TIME, STATUS] = RUN_COLUMNS;
const TIME = 't (s)';

type Field = [name: string, ...columns: string[]];
const READINGS: Field[] = [
  ['Input', PWM],
  ['Measures', DISTANCE, PULSES],
  ['State', POSITION, VELOCITY],
];
/** The fields of one row, in the order that they come. */
const ROWS: Record<string, Field[] | undefined> = {
  DATA: [...READINGS, ['Status', STATUS]],
  ESTIMATE: [...READINGS, ['Covariance', POSITION_VARIANCE, VELOCITY_VARIANCE], ['Status', STATUS]],
  PARAMS: [
    ['Status', STATUS],
    ['Current_Time', SINCE_START],
    ['Distance_US', DISTANCE],
    ['Speed_OPT', SPEED],
  ],
};
const STOP_FIELD: Field = ['Stop_Time', STOP_TIME];

/** Of FRED's control loop, for a text that has no times of arrival. */
const PERIOD_S = 0.1;
/** Left between attempts, which are sent only after they have ended. */
const PAUSE_S = 1;

/** A row is given only once all its fields have come in order, so a lost line never joins two. */
class FredLink implements LineFormat {
  readonly source: Source = {
    description: "FRED's link",
    columns: [],
    statedRateHz: null,
    problems: [],
  };
  private message = '';
  private next = 0;
  private readonly row = new Map<string, number>();
  private target = NaN;
  private attempt = 0;
  private readonly clock = {
    lastS: -PERIOD_S,
    attemptS: 0,
    sinceStartMs: Infinity,
    arrivalOffsetS: NaN,
  };

  read(line: string, emit: Emit, arrivalS: number): Verdict {
    const title = TITLE.exec(line)?.[1];
    if (title) return this.restart(title) ? 'damaged' : 'read';
    if (this.message === 'MATRIX') return ++this.next > 2 ? 'foreign' : 'read';
    const [, name, text] = FIELD.exec(line) ?? [];
    const values =
      text
        ?.split(',')
        .map((cell) => (cell.trim() === '' ? undefined : readNumber(cell.trim(), '.'))) ?? [];
    if (this.message === 'INFO' && name) {
      if (name === 'Custom distance') this.target = values[0] ?? this.target;
      return values[0] === undefined ? 'damaged' : 'read';
    }
    const stopping = this.message === 'PARAMS' && this.row.get(STATUS) === RUN_STATUS.stop;
    const fields = [...(ROWS[this.message] ?? []), ...(stopping ? [STOP_FIELD] : [])];
    const broken = name === fields[0]?.[0] && this.restart(this.message);
    const [expected, ...columns] = fields[this.next] ?? [];
    if (
      !name ||
      name !== expected ||
      values.length !== columns.length ||
      values.includes(undefined)
    ) {
      return this.restart(this.message) || name ? 'damaged' : 'foreign';
    }
    columns.forEach((column, i) => this.row.set(column, values[i] ?? NaN));
    if (++this.next === fields.length) this.finish(emit, arrivalS);
    return broken ? 'damaged' : 'read';
  }

  flush(): void {}

  /** Whether a part of a row was thrown away. */
  private restart(message: string): boolean {
    const unfinished = this.row.size > 0;
    [this.message, this.next] = [message, 0];
    this.row.clear();
    return unfinished;
  }

  private finish(emit: Emit, arrivalS: number): void {
    const { row, source } = this;
    const timeS = this.message === 'PARAMS' ? this.attemptTime() : this.arrivalTime(arrivalS);
    this.clock.lastS = timeS;
    const own: [string, number][] =
      this.message === 'PARAMS'
        ? [[ATTEMPT, this.attempt]]
        : Number.isNaN(this.target)
          ? []
          : [[TARGET, this.target]];
    const cells = new Map([[TIME, timeS], ...own, ...row]);
    for (const header of cells.keys()) {
      if (!source.columns.some((column) => column.header === header))
        source.columns.push({ header, kind: 'number' });
    }
    emit(source.columns.map(({ header }) => cells.get(header) ?? NaN));
    this.restart(this.message);
  }

  private attemptTime(): number {
    const { clock, row } = this;
    const sinceStartMs = row.get(SINCE_START) ?? 0;
    if (sinceStartMs < clock.sinceStartMs) {
      clock.attemptS = this.attempt++ === 0 && clock.lastS < 0 ? 0 : clock.lastS + PAUSE_S;
    }
    clock.sinceStartMs = row.has(STOP_TIME) ? Infinity : sinceStartMs;
    return clock.attemptS + sinceStartMs / 1000;
  }

  private arrivalTime(arrivalS: number): number {
    const { clock, source } = this;
    if (Number.isNaN(arrivalS)) {
      source.problems = [
        warning(
          'assumedRate',
          `This text has no times, so FRED's messages are taken to be ${PERIOD_S} s apart.`,
          [{ set: 'rate' }],
        ),
      ];
      return clock.lastS + PERIOD_S;
    }
    if (!(arrivalS + clock.arrivalOffsetS >= clock.lastS))
      clock.arrivalOffsetS = clock.lastS + PERIOD_S - arrivalS;
    return arrivalS + clock.arrivalOffsetS;
  }
}

export function detectFredLink(lines: string[]): Detection | null {
  return lines.some((line) => TITLE.test(line))
    ? { format: new FredLink(), lines: lines.length }
    : null;
}
