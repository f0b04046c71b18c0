import { LIMITS } from '../table/limits';

/** Cuts text into lines at LF, CR or CRLF, wherever the chunks happen to end. */
export class LineSplitter {
  private pending = '';
  private overlong = false;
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
      const { pending, overlong } = this;
      this.pending = '';
      this.overlong = false;
      if (!overlong) this.onLine(pending);
      start = end + 1;
    }
    this.append(text.slice(start));
  }

  /** What follows the last line end. */
  rest(): string {
    return this.pending;
  }

  private append(text: string): void {
    if (this.overlong) return;
    this.pending += text;
    if (this.pending.length <= LIMITS.lineLength) return;
    const start = this.pending;
    this.pending = '';
    this.overlong = true;
    this.onOverlong(start);
  }
}
