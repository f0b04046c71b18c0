import { formatCount } from '#shared/base/format';
import { InputError } from '#shared/base/problems/input-error';
import { checkSize, LIMITS } from '../table/limits';
import { KEPT_EXAMPLES, type Rejected, type RowSink, type Source } from '../table/raw-table';
import { lostItsEnd, lostItsStart } from '../text/cut-lines';
import { DAY_S, readClock } from '../text/date-time';
import {
  isBlank,
  isComment,
  type LineFormat,
  type TextOptions,
  type Verdict,
} from '../text/line-format';
import { LineSplitter } from '../text/line-splitter';
import { rowScanner, type Ascii, type ScanRows } from '../text/scan-rows';
import { detectFormat } from './detect-format';
import { Succession } from './succession';

interface Line {
  text: string;
  number: number;
  arrivalS: number;
  afterBlank: boolean;
}

const SAMPLE_LINES = 300;
/** A live stream is first tried at this many lines, and needs this many to agree. */
export const LEAST_LIVE_LINES = 8;
/** While new kinds of line still come, as within a long block, it waits for up to this many. */
const PATIENT_LINES = 100;
/** A live format that has read fewer rows than this was a banner's, if it then reads no more. */
const PROVISIONAL_ROWS = 100;
/** So many lines in a row that a format cannot read may be of another. */
const REJECTS_TO_GIVE_UP = 30;
/** A terminal's colours and cursor movements. */
const ESCAPES = /\p{Cc}\[[\d;?]*[A-Za-z]/gu;
const WITNESSES = 20;
const LINE_FEED = 10;
/** The time that the Arduino serial monitor puts before each line. */
const MONITOR_PREFIX = /^(\d\d:\d\d:\d\d[.:]\d{3}) ->\s?/;

/** Turns the text of a port or a file into rows, detecting its format from many lines. */
export class TextParser {
  readonly rejected: Rejected = { count: 0, examples: [] };
  rows = 0;
  lines = 0;
  private format: LineFormat | null = null;
  /** Lines that wait for a format, or the latest that it could not read. */
  private held: Line[] = [];
  private witnesses: string[] = [];
  private chunkArrivalS = NaN;
  private monitorS = 0;
  private rowArrivalS = NaN;
  private damaged = 0;
  private pastHeader = false;
  private afterBlank = false;
  /** A new header has ended the format, so a few lines are enough to find the next. */
  private headerChanged = false;
  /** The search for another format waits for this line, and twice as long after each failure. */
  private retry = { line: 0, wait: SAMPLE_LINES };
  private readonly splitter = new LineSplitter(
    (text) => this.take(text),
    (text) => this.takeOverlong(text),
  );

  constructor(
    private readonly sink: RowSink,
    private readonly options: TextOptions & { live?: boolean } = {},
  ) {}

  get source(): Source | null {
    return this.format?.source ?? null;
  }

  /** The newest line that no format has claimed. */
  get unrecognised(): string | null {
    return this.held.at(-1)?.text.replace(/\p{Cc}/gu, ' ') ?? null;
  }

  push(text: string, arrivalS = NaN): void {
    this.chunkArrivalS = arrivalS;
    this.splitter.push(text);
  }

  /** As `push`, for a file, and several times quicker. */
  pushAscii(ascii: Ascii): void {
    const { bytes, text } = ascii;
    // The last lines go the usual way, to be witnesses of a line that may be cut.
    let end = bytes.length;
    for (let line = 0; line <= WITNESSES && end > 0; line++)
      end = bytes.lastIndexOf(LINE_FEED, Math.max(0, end - 2)) + 1;
    const scan = rowScanner(ascii);
    let at = 0;
    while (scan && at < end && (this.format?.plain ?? this.rows === 0)) {
      const lineEnd = bytes.indexOf(LINE_FEED, at) + 1;
      this.push(text(at, lineEnd));
      at = this.takePlainRows(scan, lineEnd, end);
    }
    this.push(text(at));
  }

  /** The device is back. The lines on both sides of its absence may be cut within a number, so neither is read. */
  resume(): void {
    this.format?.flush(this.emit);
    this.splitter.skipLine();
    this.lines++;
  }

  /** Settles a live stream's format if enough lines agree. Call it now and then. */
  settle(): void {
    if (!this.format && this.held.length >= LEAST_LIVE_LINES)
      this.detect(LEAST_LIVE_LINES / 2, true);
    else this.succeed(true);
  }

  /** `interrupted`: the text was broken off on purpose, so a last part line is no fault. */
  end(interrupted = this.options.live): void {
    const rest = this.splitter.rest();
    if (!isBlank(rest)) {
      const earlier = this.format ? this.witnesses : this.held.slice(1).map(({ text }) => text);
      const cut = interrupted || lostItsEnd(rest, earlier.slice(-WITNESSES));
      if (!cut) this.take(rest);
      else if (!interrupted) this.reject({ text: rest, number: this.lines + 1 });
    }
    if (!this.format) this.detect(this.options.live ? 2 : 1);
    while (this.succeed(false));
    this.format?.flush(this.emit);
  }

  private readonly emit = (values: readonly number[]): void => {
    this.sink.row(values, this.rowArrivalS, this.rows > 0 ? this.damaged : 0);
    this.damaged = 0;
    this.rows++;
  };

  /** Gives where it stopped. */
  private takePlainRows(scan: ScanRows, start: number, end: number): number {
    const { sink, format, damaged, rowArrivalS } = this;
    const plain = format?.plain;
    if (!plain || !sink.block || damaged > 0 || !Number.isNaN(rowArrivalS)) return start;
    for (let at = start; ;) {
      const { block, rows, next } = scan(at, end, plain);
      if (rows === 0) return at;
      sink.block(block, rows, plain.width);
      [this.rows, this.lines, at] = [this.rows + rows, this.lines + rows, next];
    }
  }

  private take(whole: string): void {
    const { chunkArrivalS: arrivalS, afterBlank } = this;
    const line = { text: whole, number: ++this.lines, arrivalS, afterBlank };
    const prefix = whole[2] === ':' ? MONITOR_PREFIX.exec(whole) : null;
    if (prefix) {
      const clock = readClock(prefix[1]) ?? NaN;
      this.monitorS = clock + DAY_S * Math.max(0, Math.round((this.monitorS - clock) / DAY_S));
      line.text = whole.slice(prefix[0].length);
      line.arrivalS = this.monitorS;
    }
    if (line.text.includes('\x1b')) line.text = line.text.replace(ESCAPES, '');
    this.afterBlank = isBlank(line.text);
    if (this.afterBlank) return;
    if (this.format) {
      this.read(this.format, line);
      if (this.held.length >= SAMPLE_LINES) this.succeed(false);
      return;
    }
    this.held.push(line);
    if (this.held.length < SAMPLE_LINES || this.detect(SAMPLE_LINES / 10)) return;

    for (const dropped of this.held.splice(0, SAMPLE_LINES / 2)) this.passOver(dropped, 'foreign');
    if (!this.options.live && this.lines > LIMITS.linesBeforeData) {
      const lines = formatCount(LIMITS.linesBeforeData);
      throw new InputError('noRows', `There are no rows of numbers in the first ${lines} lines.`);
    }
  }

  private takeOverlong(text: string): void {
    const number = ++this.lines;
    if (this.options.live || this.format) return this.reject({ text, number });
    throw new InputError(
      'limit',
      `Line ${number} is longer than ${formatCount(LIMITS.lineLength)} characters, ` +
        'so this is not a text log with one sample on each line.',
    );
  }

  /** `patient`: more lines will come, and may be waited for. */
  private detectHeld(leastLines: number, patient: boolean): LineFormat | null {
    const texts = this.held.flatMap(({ text, afterBlank }) => (afterBlank ? ['', text] : text));
    const found = detectFormat(texts, this.options, this.options.live ?? false);
    const waits = patient && found?.unsure && this.held.length < PATIENT_LINES;
    return found && found.lines >= leastLines && !waits ? found.format : null;
  }

  private detect(leastLines: number, patient = false): boolean {
    const { live = false } = this.options;
    const lines = this.held;
    const texts = lines.map(({ text }) => text);
    const format = this.detectHeld(leastLines, patient);
    if (!format) return false;
    const { length } = format.source.columns;
    if (live && length > LIMITS.columns) return false;
    checkSize(0, length);
    this.format = format;
    this.held = [];
    this.rows = 0;
    this.sink.restart();
    for (const line of lines) {
      const cut = live && line.number === 1 && lostItsStart(line.text, texts.slice(1, WITNESSES));
      if (cut) this.reject(line);
      else if (this.format) this.read(this.format, line);
      // The format turned out to be a banner's.
      else this.held.push(line);
    }
    return true;
  }

  /** Goes on in the format of the lines that could not be read, if they have one. */
  private succeed(patient: boolean): boolean {
    const { format, held, retry } = this;
    const least = this.headerChanged ? (patient ? LEAST_LIVE_LINES : 2) : REJECTS_TO_GIVE_UP;
    if (!format || this.rows === 0 || held.length < least) return false;
    const next = this.lines >= retry.line ? this.detectHeld(held.length / 4, patient) : null;
    const all = format instanceof Succession ? format : new Succession(format);
    if (next) format.flush(this.emit);
    if (!next || !all.add(next, held[0].number, held[0].text)) {
      if (held.length < SAMPLE_LINES) return false;
      if (this.lines >= retry.line)
        this.retry = { line: this.lines + retry.wait, wait: 2 * retry.wait };
      this.held = [];
      return false;
    }
    this.forgiveHeld();
    [this.format, this.held, this.damaged, this.headerChanged] = [all, [], 0, false];
    for (const line of held) this.read(this.format ?? all, line);
    return this.held.length < held.length;
  }

  /** They will be read again. */
  private forgiveHeld(): void {
    this.rejected.count -= this.held.length;
    const firstHeld = this.held[0].number;
    this.rejected.examples = this.rejected.examples.filter((example) => example.line < firstHeld);
  }

  private read(format: LineFormat, line: Line): void {
    this.rowArrivalS = line.arrivalS;
    if (line.afterBlank) format.blank?.();
    const verdict = format.read(line.text, this.emit, line.arrivalS);
    if (verdict === 'read') {
      this.witnesses[this.rows % WITNESSES] = line.text;
      if (this.held.length > 0) this.held = [];
      return;
    }
    this.pastHeader ||= verdict === 'skipped';
    if (verdict === 'skipped' || (verdict !== 'changed' && isComment(line.text))) return;
    this.passOver(line, verdict);
    if (this.rows === 0) return;
    this.held.push(line);
    if (verdict === 'changed') {
      const all = format instanceof Succession ? format : new Succession(format);
      all.close();
      [this.format, this.held, this.headerChanged] = [all, [line], true];
    }
    const provisional = this.options.live && this.rows < PROVISIONAL_ROWS && !this.headerChanged;
    if (!provisional || this.held.length < REJECTS_TO_GIVE_UP) return;
    this.forgiveHeld();
    this.format = null;
  }

  private passOver(line: Line, verdict: Verdict): void {
    // Above a file's first row stand titles and settings, which are no faults.
    const preamble = this.rows === 0 && !this.options.live;
    const meantAsRow =
      this.pastHeader || /^\s*[+-]?[\d.]|(?:\d\.\d.*){2}/.test(line.text.slice(0, 400));
    if (preamble && !(verdict === 'damaged' && meantAsRow)) return;
    if (verdict === 'damaged') this.damaged++;
    this.reject(line);
  }

  private reject({ text, number }: Pick<Line, 'text' | 'number'>): void {
    this.rejected.count++;
    if (this.rejected.examples.length >= KEPT_EXAMPLES) return;
    this.rejected.examples.push({
      line: number,
      text: text.slice(0, 120).replace(/\p{Cc}/gu, ' '),
    });
  }
}
