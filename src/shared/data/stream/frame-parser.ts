import { KEPT_EXAMPLES, type Rejected, type RowSink, type Source } from '../table/raw-table';
import { RowGatherer, type RowPart } from '../table/row-gatherer';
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
  private readonly gatherer: RowGatherer;
  private readonly parts: RowPart[];
  private damaged = 0;
  private pending: Uint8Array = new Uint8Array();
  private arrivalS = NaN;
  private inStep = false;
  private skipped = 0;
  private skippedStart: number[] = [];

  constructor(
    private readonly sink: RowSink,
    private readonly layouts: readonly FrameLayout[],
  ) {
    const several = layouts.length > 1;
    const columns: Source['columns'] = [];
    // A kind of frame that never comes gives no channels.
    const kind = several ? 'blank' : 'number';
    this.parts = layouts.map(({ fields }, order) => ({
      columns: fields.map(({ name }) => columns.push({ header: name, kind }) - 1),
      order,
    }));
    this.gatherer = new RowGatherer(columns);
    const description = several
      ? 'binary frames of several kinds'
      : `binary frames of ${layouts[0].size} bytes`;
    this.found = { description, columns, statedRateHz: null, problems: [] };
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
    this.gatherer.flush(this.emit);
    if (this.rows > 0) this.rejectSkipped();
    [this.pending, this.inStep] = [new Uint8Array(), false];
  }

  private readonly emit = (values: readonly number[]): void => {
    this.sink.row(
      values,
      this.arrivalS,
      this.rows++ > 0 && this.layouts.length === 1 ? this.damaged : 0,
    );
  };

  private scan(ended: boolean): void {
    const { pending: bytes, layouts } = this;
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const layoutAt = (at: number): number =>
      layouts.findIndex(({ sync }) =>
        sync.every((byte, i) => at + i >= bytes.length || bytes[at + i] === byte),
      );
    let at = 0;
    for (;;) {
      const kind = layoutAt(at);
      const { sync, size, fields, holds } = layouts[Math.max(0, kind)];
      if (at + size > bytes.length) break;
      const plausible = kind >= 0 && (holds?.(bytes, view, at) ?? true);
      const sure = holds !== null && this.inStep;
      if (plausible && !sure && !ended && at + size + sync.length > bytes.length) break;
      this.inStep = plausible && (sure || layoutAt(at + size) >= 0);
      if (!this.inStep) {
        if (this.skipped++ < SHOWN_BYTES) this.skippedStart.push(bytes[at]);
        at++;
        continue;
      }
      const values = fields
        .map(({ read }) => read(view, at))
        .map((value) => (Number.isFinite(value) ? value : NaN));
      this.damaged = this.rejectSkipped();
      this.gatherer.add(this.parts[kind], values, NaN, this.emit);
      at += size;
    }
    this.pending = bytes.subarray(at);
  }

  /** Returns about how many frames the skipped bytes were. */
  private rejectSkipped(): number {
    if (this.skipped === 0) return 0;
    const { rejected, rows, skippedStart } = this;
    const frames = Math.max(1, Math.round(this.skipped / this.layouts[0].size));
    if (rejected.examples.length < KEPT_EXAMPLES)
      rejected.examples.push({ line: rows + rejected.count + 1, text: hexOf(skippedStart) });
    rejected.count += frames;
    [this.skipped, this.skippedStart] = [0, []];
    return frames;
  }
}
