import { basename, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import type { RecorderStatus } from '#shared/api/results';
import { sum } from '#shared/base/numerics/statistics';
import { InputError, messageOf, problemOf } from '#shared/base/problems/input-error';
import { labelled, those, warning, type Problem } from '#shared/base/problems/problem';
import type { Summary } from '#shared/data/summary/summary';
import { joinPorts, portHeaders, portLabel } from '#shared/data/joining/join-ports';
import { carrySettings } from '#shared/data/meaning/carry-settings';
import { applyOptions, type ReadOptions } from '#shared/data/reading/read-options';
import { toDataset } from '#shared/data/reading/to-dataset';
import { newManifest, type Manifest } from '#shared/data/recording-manifest';
import { MOST_MARKERS } from '#shared/data/table/markers';
import type { RawTable } from '#shared/data/table/raw-table';
import type { TextOptions } from '#shared/data/text/line-format';
import { fileError } from '../files/file-errors';
import { RecordingWriter } from '../library/recording/recording-writer';
import { PortLog } from './port-log';
import { recentView, summariseSince } from './recent-view';
import type { ByteSource } from './sources/byte-source';
import { Stopwatch } from './stopwatch';

export interface OpenPort {
  device: ByteSource;
  textOptions?: TextOptions;
}

export interface RecorderOptions {
  folder: string;
  name: string;
  durationS: number | null;
  /** Applied as soon as the columns that they name are there. */
  readOptions?: ReadOptions;
}

export type RecordingChange = Partial<Pick<Manifest, 'name' | 'notes' | 'settings' | 'markers'>>;

/** What a kill can lose. */
const FLUSH_MS = 250;
const SAVE_MANIFEST_S = 10;

/** Drains some devices into one recording, on one clock. It depends on no window. */
export class Recorder {
  /** Resolves once the recording is closed, for whatever reason. */
  readonly finished: Promise<void>;
  private finish = (): void => {};
  private readonly logs: PortLog[];
  private readonly stopwatch = new Stopwatch(() => this.logs.forEach((log) => this.resume(log)));
  private readonly timer: NodeJS.Timeout;
  private savedS = 0;
  private stoppedS: number | null = null;
  private closed = false;
  private fault: string | null = null;
  private headers: string[] = [];
  private unapplied: { options: ReadOptions; reason: Problem | null } | null;

  static async start(ports: OpenPort[], options: RecorderOptions): Promise<Recorder> {
    try {
      return new Recorder(ports, options);
    } catch (error) {
      await Promise.all(ports.map(({ device }) => device.close()));
      throw fileError(error, 'record to', options.folder);
    }
  }

  private constructor(
    private readonly ports: OpenPort[],
    private readonly options: RecorderOptions,
  ) {
    const { folder, name, readOptions = {} } = options;
    const labels = ports.map((_, index) => portLabel(index));
    this.logs = ports.map(({ device, textOptions = {} }, index) => {
      const own = index === 0 ? name : `${name}, ${labels[index]}`;
      const manifest = { ...newManifest(own, device.capture), textOptions };
      if (index === 0 && ports.length > 1) manifest.otherPorts = labels.slice(1);
      return new PortLog(
        new RecordingWriter(index ? join(folder, labels[index]) : folder, manifest),
      );
    });
    this.unapplied = { options: readOptions, reason: null };
    this.finished = new Promise((resolve) => (this.finish = resolve));
    this.timer = setInterval(() => this.guarded(() => this.tick()), FLUSH_MS);
    this.logs.forEach((log, index) => this.drain(ports[index].device, log));
  }

  get id(): string {
    return basename(this.options.folder);
  }

  get running(): boolean {
    return !this.closed;
  }

  status(): RecorderStatus {
    const { id, running, fault, logs, elapsedS } = this;
    const { name, capture, settings, markers = [] } = this.manifest;
    const table = this.recent();
    const dataset = table && toDataset(table, settings);
    const ports = logs.map((log) => {
      const own = logs.length === 1 ? dataset : log.recent && toDataset(log.recent);
      log.live.noteGaps(own?.timeline?.breaks ?? []);
      return {
        capture: log.writer.manifest.capture,
        connected: running && log.away === null,
        rows: log.parser.rows,
        rateHz: own?.timeline?.rateHz ?? null,
        newestText: log.newestText,
      };
    });
    const hints = logs.flatMap((log, index) => {
      const hint = log.hint(elapsedS, running);
      return hint ? (logs.length > 1 ? labelled(portLabel(index), hint) : hint) : [];
    });
    const total = (of: (log: PortLog) => number): number => sum(logs.map(of));
    return {
      ...{ id, name, capture, running, fault, elapsedS, settings, ports },
      hint: hints.map(({ message }) => message).join(' ') || null,
      unapplied: this.unapplied?.reason?.message ?? null,
      problems: those([this.unapplied?.reason, ...hints]),
      durationS: this.options.durationS,
      rows: total(({ parser }) => parser.rows),
      bytesReceived: total((log) => log.bytesReceived),
      bytesOnDisk: total(({ writer }) => writer.bytes),
      gaps: total(({ live }) => live.gaps),
      markers: markers.length,
      rejected: {
        count: total(({ parser }) => parser.rejected.count),
        examples: logs.flatMap(({ parser }) => parser.rejected.examples),
      },
      recent: dataset && recentView(dataset),
    };
  }

  send(line: string, port = 0): void {
    if (this.running) this.ports[port]?.device.send(line);
  }

  mark(label?: string): void {
    const { markers = [] } = this.manifest;
    if (markers.length >= MOST_MARKERS)
      throw new InputError('limit', 'There is no room for more markers.');
    const marker = { label: label || `Marker ${markers.length + 1}`, arrivalS: this.elapsedS };
    this.update({ markers: [...markers, marker] });
  }

  /** The figures of the rows that arrive over the next seconds. */
  async capture(seconds: number): Promise<Summary> {
    const fromS = this.elapsedS;
    await setTimeout(1000 * seconds);
    const table = this.recent();
    const summary = table && summariseSince(table, this.manifest.settings, fromS);
    if (summary) return summary;
    throw new InputError('silent', 'Nothing arrived to capture. Check that the device is sending.');
  }

  update(change: RecordingChange): void {
    if (change.settings) this.unapplied = null;
    Object.assign(this.manifest, change);
    this.logs[0].writer.save();
  }

  async stop(fault: string | null = null): Promise<void> {
    if (this.stoppedS !== null) return this.finished;
    const nowS = (this.stoppedS = this.elapsedS);
    this.fault = fault;
    clearInterval(this.timer);
    await Promise.all(this.ports.map(({ device }) => device.close()));
    // Each step is tried whatever became of the one before, to keep all that can be kept.
    const steps = [
      ...this.logs.flatMap((log) => [() => log.parser.end(), () => log.flush(nowS)]),
      () => this.followColumns(),
      // The first port's manifest is the recording's, so it is the last to say that all is closed.
      ...this.logs.toReversed().map((log) => () => log.writer.close()),
    ];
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

  private get manifest(): Manifest {
    return this.logs[0].writer.manifest;
  }

  private get elapsedS(): number {
    return this.stoppedS ?? this.stopwatch.read();
  }

  private recent(): RawTable | null {
    const table = joinPorts(
      this.logs.map((log) => log.recent),
      this.manifest.settings.time,
    );
    const fromS = table?.arrivalS?.[0] ?? Infinity;
    const markers = this.manifest.markers?.filter(
      (each) => 'arrivalS' in each && each.arrivalS > fromS,
    );
    return table && { ...table, markers };
  }

  private drain(device: ByteSource, log: PortLog): void {
    device.listen({
      onData: (bytes) => {
        if (bytes.length > 0 && !this.closed) this.guarded(() => log.receive(bytes, this.elapsedS));
      },
      onLost: (reason) => {
        log.away = reason;
        if (this.logs.length === 1) void this.stop(reason);
      },
      onAway: (reason) => (log.away = reason),
      onBack: () => {
        log.away = null;
        this.resume(log);
      },
    });
  }

  private resume(log: PortLog): void {
    this.guarded(() => log.resume(this.elapsedS));
  }

  private tick(): void {
    const { elapsedS, logs } = this;
    for (const log of logs) log.flush(elapsedS);
    this.followColumns();
    if (elapsedS >= (this.options.durationS ?? Infinity)) return void this.stop();
    if (elapsedS - this.savedS < SAVE_MANIFEST_S) return;
    this.savedS = elapsedS;
    for (const log of logs) log.writer.save();
  }

  /** A stream may gain columns, and a port may start late. */
  private followColumns(): void {
    const { manifest, unapplied, headers: before } = this;
    const headers = portHeaders(this.logs.map((log) => log.source));
    if (headers.join('\n') === before.join('\n') && headers.length === before.length) return;
    this.headers = headers;
    manifest.settings = carrySettings(manifest.settings, before, headers);
    // A misspelt column must not cost a night's data: say so and record on.
    try {
      if (unapplied) manifest.settings = applyOptions(headers, {}, unapplied.options);
      if (unapplied) unapplied.reason = null;
    } catch (error) {
      manifest.settings = { rateHz: unapplied?.options.rateHz };
      const { message, remedies } = problemOf(error);
      if (unapplied)
        unapplied.reason = warning(
          'unapplied',
          `${message} Names, units and scales were not applied.`,
          remedies,
        );
    }
    this.logs[0].writer.save();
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
