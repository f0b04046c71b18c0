import { formatCount } from '#shared/base/format';
import { distinct, warning, type Problem } from '#shared/base/problems/problem';
import { LIMITS } from '../table/limits';
import type { RawColumn, Source } from '../table/raw-table';
import type { Emit, LineFormat, Verdict } from '../text/line-format';

interface Era {
  format: LineFormat;
  /** Where each of its columns is among all. */
  places: number[];
  /** Lines of it may still come, and no others would pass for them. */
  open: boolean;
}

const MOST_ERAS = 64;

/** The formats of a stream that changed for good, as after a reflash. A header that comes again keeps its column; all else begins new ones. */
export class Succession implements LineFormat {
  private readonly columns: RawColumn[] = [];
  private readonly changes: Problem[] = [];
  private readonly first: LineFormat;
  /** The one in use comes first. */
  private eras: Era[] = [];

  constructor(first: LineFormat) {
    this.first = first;
    this.eras = [this.place({ format: first, places: [], open: true })];
  }

  get source(): Source {
    const own = this.eras.flatMap(({ format }) => format.source.problems);
    return {
      ...this.first.source,
      columns: this.columns,
      problems: distinct([...own, ...this.changes]),
    };
  }

  /** A new header has come, so the formats so far must not take the rows under it. */
  close(): void {
    for (const era of this.eras) era.open = false;
  }

  /** False if there is no room for its columns. */
  add(format: LineFormat, line: number, text: string): boolean {
    const { columns } = format.source;
    const before = this.columns.length;
    const added = columns.filter(
      ({ header }) => !header || !this.columns.some((each) => each.header === header),
    );
    if (before + added.length > LIMITS.columns) return false;
    const same = this.eras.find(
      ({ format: { source } }) => JSON.stringify(source.columns) === JSON.stringify(columns),
    );
    const era = this.place({ format, places: [...(same?.places ?? [])], open: true });
    this.eras = [era, ...this.eras.filter((each) => each !== same)].slice(0, MOST_ERAS);
    if (this.columns.length > before) {
      const message = `The lines change at line ${formatCount(line)}, to "${text.slice(0, 60)}". New channels begin there.`;
      this.changes.push(warning('linesChanged', message));
    }
    return true;
  }

  read(line: string, emit: Emit, arrivalS: number): Verdict {
    let verdict: Verdict | undefined;
    for (const era of this.eras.filter(({ open }) => open)) {
      const own = era.format.read(line, this.emitter(era, emit), arrivalS);
      verdict ??= own;
      if (own !== 'read') continue;
      if (era !== this.eras[0]) this.eras = [era, ...this.eras.filter((each) => each !== era)];
      return own;
    }
    return verdict ?? 'foreign';
  }

  blank(): void {
    this.eras[0].format.blank?.();
  }

  flush(emit: Emit): void {
    for (const era of this.eras) era.format.flush(this.emitter(era, emit));
  }

  private emitter(era: Era, emit: Emit): Emit {
    return (values) => {
      const { places } = values.length > era.places.length ? this.place(era) : era;
      const row = this.columns.map(() => NaN);
      values.forEach((value, i) => (row[places[i]] = value));
      emit(row);
    };
  }

  private place(era: Era): Era {
    const { columns } = this;
    for (const column of era.format.source.columns.slice(era.places.length)) {
      const known = columns.findIndex(
        ({ header, origin }, i) =>
          header !== '' &&
          header === column.header &&
          origin === column.origin &&
          !era.places.includes(i),
      );
      era.places.push(known >= 0 ? known : columns.push(column) - 1);
    }
    return era;
  }
}
