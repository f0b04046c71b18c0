import { KEPT_EXAMPLES, type Rejected, type RowSink, type Source } from '../table/raw-table';
import type { FrameLayout } from './frame-layout';
import type { StreamParser } from './stream-parser';

const SHOWN_BYTES = 24;

export const hexOf = (bytes: Iterable<number>): string =>
  Array.from(bytes, (byte) => byte.toString(16).toUpperCase().padStart(2, '0')).join(' ');

/**
 * Finds frames in bytes. Sync bytes may also occur within a frame, so one counts only if the next
 * follows it in place, or if it follows a good frame and its checksum holds.
 */
export class FrameParser implements StreamParser {
  readonly rejected: Rejected = { count: 0, examples: [] };
  rows = 0;
  private readonly found: Source;
  private readonly values: number[] = [];
  private pending: Uint8Array = new Uint8Array();
  private arrivalS = NaN;
  private inStep = false;
  private skipped = 0;
  private skippedStart: number[] = [];

  constructor(
    private readonly sink: RowSink,
    private readonly layout: FrameLayout,
  ) {
    this.found = {
      description: `binary frames of ${layout.size} bytes`,
      columns: layout.fields.map(({ name }) => ({ header: name, kind: 'number' })),
      statedRateHz: null,
      problems: [],
    };
  }

  get source(): Source | null {
    return this.rows > 0 ? this.found : null;
  }

  get unrecognised(): string | null {
    return this.skipped > 0 ? hexOf(this.skippedStart) : null;
  }

  push(bytes: Uint8Array, arrivalS = NaN): void {
    const joined = new Uint8Array(this.pending.length + bytes.length);
    joined.set(this.pending);
    joined.set(bytes, this.pending.length);
    [this.pending, this.arrivalS] = [joined, arrivalS];
    this.scan(false);
  }

  resume(): void {
    this.end();
  }

  settle(): void {}

  end(): void {
    this.scan(true);
    if (this.rows > 0) this.rejectSkipped();
    [this.pending, this.inStep] = [new Uint8Array(), false];
  }

  private scan(ended: boolean): void {
    const { pending: bytes, values } = this;
    const { sync, size, fields, holds } = this.layout;
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const syncAt = (at: number): boolean =>
      sync.every((byte, i) => at + i >= bytes.length || bytes[at + i] === byte);
    let at = 0;
    while (at + size <= bytes.length) {
      const plausible = syncAt(at) && (holds?.(bytes, view, at) ?? true);
      const sure = holds !== null && this.inStep;
      if (plausible && !sure && !ended && at + size + sync.length > bytes.length) break;
      this.inStep = plausible && (sure || syncAt(at + size));
      if (!this.inStep) {
        if (this.skipped++ < SHOWN_BYTES) this.skippedStart.push(bytes[at]);
        at++;
        continue;
      }
      fields.forEach(({ read }, i) => {
        const value = read(view, at);
        values[i] = Number.isFinite(value) ? value : NaN;
      });
      const damaged = this.rejectSkipped();
      this.sink.row(values, this.arrivalS, this.rows++ > 0 ? damaged : 0);
      at += size;
    }
    this.pending = bytes.subarray(at);
  }

  /** Returns about how many frames the skipped bytes were. */
  private rejectSkipped(): number {
    if (this.skipped === 0) return 0;
    const { rejected, rows, skippedStart } = this;
    const frames = Math.max(1, Math.round(this.skipped / this.layout.size));
    if (rejected.examples.length < KEPT_EXAMPLES)
      rejected.examples.push({ line: rows + rejected.count + 1, text: hexOf(skippedStart) });
    rejected.count += frames;
    [this.skipped, this.skippedStart] = [0, []];
    return frames;
  }
}
