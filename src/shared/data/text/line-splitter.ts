import { LIMITS } from '../table/limits';

/** Cuts text into lines at LF, CR or CRLF, wherever the chunks happen to end. */
export class LineSplitter {
  private pending = '';
  private skipping = false;
  private afterReturn = false;

  constructor(
    private readonly onLine: (line: string) => void,
    /** Called once for a line past the limit, which is then skipped to its end. */
    private readonly onOverlong: (start: string) => void,
  ) {}

  push(chunk: string): void {
    if (chunk === '') return;
    let text = this.afterReturn && chunk[0] === '\n' ? chunk.slice(1) : chunk;
    this.afterReturn = chunk.endsWith('\r');
    if (text.includes('\r')) text = text.replace(/\r\n?/g, '\n');

    let start = 0;
    for (let end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', start)) {
      this.append(text.slice(start, end));
      const { pending, skipping } = this;
      this.pending = '';
      this.skipping = false;
      if (!skipping) this.onLine(pending);
      start = end + 1;
    }
    this.append(text.slice(start));
  }

  /** Drops the line under way, and the text up to the next line end. */
  skipLine(): void {
    [this.pending, this.skipping, this.afterReturn] = ['', true, false];
  }

  /** What follows the last line end. */
  rest(): string {
    return this.pending;
  }

  private append(text: string): void {
    if (this.skipping) return;
    this.pending += text;
    if (this.pending.length <= LIMITS.lineLength) return;
    const start = this.pending;
    this.pending = '';
    this.skipping = true;
    this.onOverlong(start);
  }
}
