import type { Problem } from '#shared/base/problems/problem';
import { hexOf } from '#shared/data/stream/frame-parser';
import { parserFor } from '#shared/data/stream/parser-for';
import type { StreamParser } from '#shared/data/stream/stream-parser';
import type { RawTable, Source } from '#shared/data/table/raw-table';
import { TableBuilder } from '#shared/data/table/table-builder';
import type { Piece } from '../library/recording/arrivals';
import type { RecordingWriter } from '../library/recording/recording-writer';
import { LiveWindow } from './live-window';
import { streamHint } from './stream-hint';

/** Lines are gathered for this long before their format is settled. */
const SETTLE_S = 0.5;
const TAIL_BYTES = 4096;
/** Bytes that come this soon after others share their time of arrival, which keeps that file small. */
const SAME_ARRIVAL_S = 0.002;
/** Keeps the two cut lines about an outage from being read as one when the raw bytes are imported. */
const OUTAGE_MARK = Buffer.from('[unplugged]');

/** One port's bytes on their way to the disk. Times are on the recorder's clock. */
export class PortLog {
  readonly parser: StreamParser;
  readonly live = new LiveWindow();
  /** Why the device is being waited for. */
  away: string | null = null;
  bytesReceived = 0;
  private readonly unwritten = new TableBuilder();
  private readonly reconnectsS: number[] = [];
  private readonly atS = { firstByte: Infinity, lastByte: 0, lastRow: 0 };
  private pieces: Piece[] = [];
  private tail = Buffer.alloc(0);

  constructor(readonly writer: RecordingWriter) {
    const { unwritten, live } = this;
    this.parser = parserFor(
      {
        restart() {
          unwritten.restart();
          live.restart();
          writer.discardRows();
        },
        row(values, arrivalS, damagedBefore) {
          unwritten.row(values, arrivalS, damagedBefore);
          live.row(values, arrivalS, damagedBefore);
        },
      },
      writer.manifest.textOptions,
    );
  }

  get source(): Source | null {
    const {
      parser: { source },
      reconnectsS,
    } = this;
    return source && reconnectsS.length > 0 ? { ...source, reconnectsS } : source;
  }

  /** The newest rows. */
  get recent(): RawTable | null {
    const { source, live, parser } = this;
    return source && live.rows > 1 ? live.table(source, parser.rejected) : null;
  }

  /** The end of what was received, as a console shows it. */
  get newestText(): string {
    if (this.writer.manifest.textOptions.frame) return hexOf(this.tail.subarray(-512));
    return this.tail
      .toString()
      .replace(/\r\n?/g, '\n')
      .replace(/[^\P{Cc}\n\t]/gu, '·');
  }

  hint(nowS: number, running: boolean): Problem | null {
    const {
      away,
      tail,
      atS,
      parser: { rows, unrecognised },
    } = this;
    return streamHint({
      away,
      running,
      tail,
      silentS: nowS - atS.lastByte,
      rowlessS: !running && rows === 0 ? Infinity : nowS - atS.lastRow,
      hasRows: rows > 0,
      unrecognised,
      framed: Boolean(this.writer.manifest.textOptions.frame),
    });
  }

  receive(bytes: Buffer, nowS: number): void {
    const { atS, pieces } = this;
    const last = pieces.at(-1);
    const goesOn = last && !last.outage && nowS - last.arrivalS < SAME_ARRIVAL_S;
    if (goesOn) last.bytes = Buffer.concat([last.bytes, bytes]);
    else pieces.push({ bytes, arrivalS: nowS, outage: false });
    atS.firstByte = Math.min(atS.firstByte, nowS);
    atS.lastByte = nowS;
    this.bytesReceived += bytes.length;
    this.parser.push(bytes, goesOn ? last.arrivalS : nowS);
  }

  resume(nowS: number): void {
    this.atS.lastByte = nowS;
    this.pieces.push({ bytes: OUTAGE_MARK, arrivalS: nowS, outage: true });
    this.parser.resume();
    this.reconnectsS.push(nowS);
    // Before any row that follows it, so that a kill cannot hide the gap.
    this.flush(nowS);
    this.writer.save();
  }

  flush(nowS: number): void {
    const { writer, unwritten, parser, atS } = this;
    const pieces = this.pieces.splice(0);
    if (pieces.length > 0) {
      const raw = writer.appendPieces(pieces);
      this.tail = Buffer.concat([this.tail, raw.subarray(-TAIL_BYTES)]).subarray(-TAIL_BYTES);
    }
    if (nowS - atS.firstByte >= SETTLE_S) parser.settle();
    const { source } = this;
    if (!source) return;
    const table = unwritten.table(source, parser.rejected);
    // Taken first, so that a write that fails half way is never repeated.
    unwritten.restart();
    if (table.rows > 0) atS.lastRow = nowS;
    writer.manifest.durationS = atS.lastRow - atS.firstByte;
    writer.appendRows(table);
  }
}
