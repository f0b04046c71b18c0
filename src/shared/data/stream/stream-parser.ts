import type { Rejected, RowSink, Source } from '../table/raw-table';
import type { TextOptions } from '../text/line-format';
import { TextParser } from '../text/text-parser';
import { parseFrameLayout } from './frame-layout';
import { FrameParser } from './frame-parser';

/** Turns a port's bytes into rows. */
export interface StreamParser {
  readonly source: Source | null;
  readonly rejected: Rejected;
  readonly rows: number;
  /** The newest input that gave no row. */
  readonly unrecognised: string | null;
  push(bytes: Uint8Array, arrivalS?: number): void;
  /** The device is back after an absence, so what comes next does not go on from what came last. */
  resume(): void;
  /** Settles the format, if enough has arrived. Call it now and then. */
  settle(): void;
  end(): void;
}

class LineParser extends TextParser {
  private readonly decoder = new TextDecoder();

  override push(input: Uint8Array | string, arrivalS?: number): void {
    const text = typeof input === 'string' ? input : this.decoder.decode(input, { stream: true });
    super.push(text, arrivalS);
  }
}

export function streamParser(sink: RowSink, options: TextOptions): StreamParser {
  return options.frame
    ? new FrameParser(sink, parseFrameLayout(options.frame))
    : new LineParser(sink, { ...options, live: true });
}
