import type { RowSink } from '../table/raw-table';
import type { TextOptions } from '../text/line-format';
import { parseFrameLayout } from './frame-layout';
import { FrameParser } from './frame-parser';
import type { StreamParser } from './stream-parser';
import { TextParser } from './text-parser';

class LineParser extends TextParser {
  private readonly decoder = new TextDecoder();

  override push(input: Uint8Array | string, arrivalS?: number): void {
    const text = typeof input === 'string' ? input : this.decoder.decode(input, { stream: true });
    super.push(text, arrivalS);
  }
}

export function parserFor(sink: RowSink, options: TextOptions): StreamParser {
  return options.frame
    ? new FrameParser(sink, parseFrameLayout(options.frame))
    : new LineParser(sink, { ...options, live: true });
}
