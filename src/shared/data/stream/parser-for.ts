import type { Rejected, RowSink, Source } from '../table/raw-table';
import type { TextOptions } from '../text/line-format';
import { parseFrameLayouts } from './frame-layout';
import { FrameParser } from './frame-parser';
import { recogniseFrames } from './known-frames';
import type { StreamParser } from './stream-parser';
import { TextParser } from './text-parser';

class LineParser extends TextParser {
  private readonly decoder = new TextDecoder();

  override push(input: Uint8Array | string, arrivalS?: number): void {
    const text = typeof input === 'string' ? input : this.decoder.decode(input, { stream: true });
    super.push(text, arrivalS);
  }
}

/** Frames are looked for until this many bytes have come. */
const FIRST_BYTES = 1024;

/** Reads lines, unless the first bytes are frames of a known device. */
class RecognisingParser implements StreamParser {
  private parser: StreamParser;
  private first: { bytes: Uint8Array; arrivalS?: number }[] | null = [];

  constructor(
    private readonly sink: RowSink,
    options: TextOptions,
  ) {
    this.parser = new LineParser(sink, { ...options, live: true });
  }

  get source(): Source | null {
    return this.parser.source;
  }

  get rejected(): Rejected {
    return this.parser.rejected;
  }

  get rows(): number {
    return this.parser.rows;
  }

  get unrecognised(): string | null {
    return this.parser.unrecognised;
  }

  push(bytes: Uint8Array, arrivalS?: number): void {
    const { first } = this;
    if (!first) return this.parser.push(bytes, arrivalS);
    first.push({ bytes: Uint8Array.from(bytes), arrivalS });
    const all = Uint8Array.from(first.flatMap((each) => [...each.bytes.subarray(0, FIRST_BYTES)]));
    const frame = recogniseFrames(all);
    if (frame || all.length >= FIRST_BYTES) this.first = null;
    if (!frame) return this.parser.push(bytes, arrivalS);
    if (this.parser.source) this.sink.restart();
    this.parser = new FrameParser(this.sink, parseFrameLayouts(frame));
    for (const each of first) this.parser.push(each.bytes, each.arrivalS);
  }

  resume(): void {
    this.parser.resume();
  }

  settle(): void {
    this.parser.settle();
  }

  end(): void {
    this.parser.end();
  }
}

export function parserFor(sink: RowSink, options: TextOptions): StreamParser {
  return options.frame
    ? new FrameParser(sink, parseFrameLayouts(options.frame))
    : new RecognisingParser(sink, options);
}
