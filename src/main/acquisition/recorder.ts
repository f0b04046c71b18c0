import { basename } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import type { RecorderStatus } from '#shared/api/results';
import { InputError, messageOf } from '#shared/errors/input-error';
import { newManifest, type Manifest } from '#shared/stored/recording-manifest';
import type { Source } from '#shared/table/raw-table';
import type { ReadSettings } from '#shared/table/settings';
import type { Summary } from '#shared/table/summary';
import { TableBuilder } from '#shared/table/table-builder';
import type { TextOptions } from '#shared/text/line-format';
import { TextParser } from '#shared/text/text-parser';
import { fileError } from '../files/file-errors';
import { RecordingWriter } from '../library/recording-writer';
import type { ByteSource } from './byte-source';
import { LiveWindow } from './live-window';
import { streamHint } from './stream-hint';

export interface RecorderOptions {
  folder: string;
  name: string;
  durationS: number | null;
  textOptions?: TextOptions;
  /** The settings for a stream, asked for whenever its columns change. */
  settingsFor?(source: Source): ReadSettings;
}

export type RecordingChange = Partial<Pick<Manifest, 'name' | 'notes' | 'settings'>>;

/** What a kill can lose. */
const FLUSH_MS = 250;
const SAVE_MANIFEST_S = 10;
/** Lines are gathered for this long before their format is settled. */
const SETTLE_S = 0.5;
const TAIL_BYTES = 4096;
/** Keeps the two cut lines about an outage from being read as one when the raw bytes are imported. */
const OUTAGE_MARK = Buffer.from('[unplugged]');

/** Drains one device into a recording. It depends on no window. */
export class Recorder {
  /** Resolves once the recording is closed, for whatever reason. */
  readonly finished: Promise<void>;
  private finish = (): void => {};
  private readonly writer: RecordingWriter;
  private readonly parser: TextParser;
  private readonly unwritten = new TableBuilder();
  private readonly live = new LiveWindow();
  private readonly decoder = new TextDecoder();
  private readonly started = performance.now();
  private readonly timer: NodeJS.Timeout;
  private chunks: Buffer[] = [];
  private tail = Buffer.alloc(0);
  private bytesReceived = 0;
  private columnsSeen = 0;
  private readonly atS = { firstByte: Infinity, lastByte: 0, lastRow: 0, saved: 0, stopped: NaN };
  private away: string | null = null;
  private closed = false;
  private fault: string | null = null;

  static async start(device: ByteSource, options: RecorderOptions): Promise<Recorder> {
    try {
      return new Recorder(device, options);
    } catch (error) {
      await device.close();
      throw fileError(error, 'record to', options.folder);
    }
  }

  private constructor(
    private readonly device: ByteSource,
    private readonly options: RecorderOptions,
  ) {
    const { folder, name, textOptions = {} } = options;
    this.writer = new RecordingWriter(folder, {
      ...newManifest(name, device.capture),
      textOptions,
    });
    this.finished = new Promise((resolve) => (this.finish = resolve));
    this.parser = new TextParser(
      {
        restart: () => {
          this.unwritten.restart();
          this.live.restart();
          this.writer.discardRows();
          this.columnsSeen = 0;
        },
        row: (values, arrivalS, damagedBefore) => {
          this.unwritten.row(values, arrivalS, damagedBefore);
          this.live.row(values, arrivalS, damagedBefore);
        },
      },
      { ...textOptions, live: true },
    );
    this.timer = setInterval(() => this.guarded(() => this.tick()), FLUSH_MS);
    device.listen({
      onData: (bytes) => this.guarded(() => this.receive(bytes)),
      onLost: (reason) => void this.stop(reason),
      onAway: (reason) => (this.away = reason),
      onBack: () => this.guarded(() => this.resume()),
    });
  }

  get id(): string {
    return basename(this.options.folder);
  }

  get running(): boolean {
    return !this.closed;
  }

  status(): RecorderStatus {
    const { parser, atS, elapsedS } = this;
    const { name, capture, settings } = this.writer.manifest;
    const { source, rejected, rows, unrecognised } = parser;
    const recent = source && rows > 1 ? this.live.look(source, rejected, settings) : null;
    const hint = streamHint({
      away: this.away,
      running: this.running,
      tail: this.tail,
      silentS: elapsedS - atS.lastByte,
      rowlessS: this.closed && rows === 0 ? Infinity : elapsedS - atS.lastRow,
      hasRows: rows > 0,
      unrecognised,
    });
    const { id, running, fault, bytesReceived } = this;
    const counts = {
      rows,
      bytesReceived,
      bytesOnDisk: this.writer.bytes,
      gaps: this.live.gaps,
      rejected,
    };
    return {
      id,
      name,
      capture,
      running,
      connected: running && this.away === null,
      fault,
      hint,
      elapsedS,
      durationS: this.options.durationS,
      ...counts,
      settings,
      recent,
      newestText: this.tail
        .toString()
        .replace(/\r\n?/g, '\n')
        .replace(/[^\P{Cc}\n\t]/gu, '·'),
    };
  }

  send(line: string): void {
    if (this.running) this.device.send(line);
  }

  /** The figures of the rows that arrive over the next seconds. */
  async capture(seconds: number): Promise<Summary> {
    const before = this.parser.rows;
    await setTimeout(1000 * seconds);
    const { source, rejected, rows } = this.parser;
    if (!source || rows <= before)
      throw new InputError('Nothing arrived to capture. Check that the device is sending.');
    return this.live.newest(rows - before, source, rejected, this.writer.manifest.settings);
  }

  update(change: RecordingChange): void {
    Object.assign(this.writer.manifest, change);
    this.writer.save();
  }

  async stop(fault: string | null = null): Promise<void> {
    if (!Number.isNaN(this.atS.stopped)) return this.finished;
    this.atS.stopped = this.elapsedS;
    this.fault = fault;
    clearInterval(this.timer);
    await this.device.close();
    // Each step is tried whatever became of the one before, to keep all that can be kept.
    const steps = [() => this.parser.end(), () => this.flush(), () => this.writer.close()];
    for (const step of steps) {
      try {
        await step();
      } catch (error) {
        this.fault ??= this.explain(error);
      }
    }
    this.closed = true;
    this.finish();
  }

  private get elapsedS(): number {
    return this.atS.stopped || (performance.now() - this.started) / 1000;
  }

  private receive(bytes: Buffer): void {
    if (bytes.length === 0 || this.closed) return;
    const now = this.elapsedS;
    this.atS.firstByte = Math.min(this.atS.firstByte, now);
    this.atS.lastByte = now;
    this.bytesReceived += bytes.length;
    this.chunks.push(bytes);
    this.parser.push(this.decoder.decode(bytes, { stream: true }), now);
  }

  private resume(): void {
    this.away = null;
    this.atS.lastByte = this.elapsedS;
    this.chunks.push(OUTAGE_MARK);
    this.parser.resume(this.elapsedS);
    // Before any row that follows it, so that a kill cannot hide the gap.
    this.flush();
    this.writer.save();
  }

  private tick(): void {
    const { atS, elapsedS } = this;
    if (elapsedS - atS.firstByte >= SETTLE_S) this.parser.settle();
    this.flush();
    if (elapsedS >= (this.options.durationS ?? Infinity)) return void this.stop();
    if (elapsedS - atS.saved < SAVE_MANIFEST_S) return;
    atS.saved = elapsedS;
    this.writer.save();
  }

  private flush(): void {
    const { writer, unwritten, options } = this;
    const raw = Buffer.concat(this.chunks.splice(0));
    this.tail = Buffer.concat([this.tail, raw.subarray(-TAIL_BYTES)]).subarray(-TAIL_BYTES);
    if (raw.length > 0) writer.appendRaw(raw);

    const { source, rejected } = this.parser;
    if (!source) return;
    if (options.settingsFor && source.columns.length !== this.columnsSeen) {
      writer.manifest.settings = options.settingsFor(source);
      this.columnsSeen = source.columns.length;
    }
    const table = unwritten.table(source, rejected);
    // Taken first, so that a write that fails half way is never repeated.
    unwritten.restart();
    if (table.rows > 0) this.atS.lastRow = this.elapsedS;
    writer.manifest.durationS = this.atS.lastRow - this.atS.firstByte;
    writer.appendRows(table);
  }

  private guarded(work: () => void): void {
    try {
      work();
    } catch (error) {
      void this.stop(this.explain(error));
    }
  }

  private explain(error: unknown): string {
    return messageOf(fileError(error, 'record to', this.options.folder));
  }
}
