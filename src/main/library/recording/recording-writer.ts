import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Manifest } from '#shared/data/recording-manifest';
import type { RawTable } from '#shared/data/table/raw-table';
import { AppendFile } from './append-file';
import { encodeArrivals, type Piece } from './arrivals';
import { encodeBatch } from './arrow-stream';
import { ARRIVALS_FILE, RAW_FILE, storedColumns, writeManifest } from './recording-files';

const ROWS_PER_BATCH = 65_536;

/** Writes a recording so that it is whole after every call. */
export class RecordingWriter {
  private readonly files: AppendFile[] = [];
  private raw: AppendFile | null = null;
  private arrivals: AppendFile | null = null;
  private part: { file: AppendFile; width: number } | null = null;

  constructor(
    readonly folder: string,
    readonly manifest: Manifest,
  ) {
    mkdirSync(folder, { recursive: true });
    this.save();
  }

  get bytes(): number {
    return this.files.reduce((total, file) => total + file.bytes, 0);
  }

  save(): void {
    writeManifest(this.folder, this.manifest);
  }

  appendRaw(bytes: Uint8Array): void {
    this.raw ??= this.create(RAW_FILE);
    this.raw.append(bytes);
  }

  /** Returns their bytes. */
  appendPieces(pieces: readonly Piece[]): Buffer {
    const bytes = Buffer.concat(pieces.map((piece) => piece.bytes));
    this.appendRaw(bytes);
    const { schema, batch } = encodeArrivals(pieces);
    if (!this.arrivals) (this.arrivals = this.create(ARRIVALS_FILE)).append(schema);
    this.arrivals.append(batch);
    return bytes;
  }

  appendRows({ source, rows, values, arrivalS, damage, rejected }: RawTable): void {
    Object.assign(this.manifest, { source, rejected });
    if (rows === 0) return;
    const damagedLines = new Uint32Array(rows);
    for (const [row, lines] of damage) damagedLines[row] = lines;
    const names = new Set<string>();
    const unique = (name: string): string =>
      names.has(name) ? unique(`${name}_`) : (names.add(name), name);
    const columns: [string, Float64Array | Uint32Array][] = storedColumns(source).map((column) => [
      unique(source.columns[column].header || `c${column + 1}`),
      values[column],
    ]);
    if (arrivalS) columns.push([unique('arrival (s)'), arrivalS]);
    columns.push([unique('damaged lines before'), damagedLines]);

    for (let start = 0; start < rows; start += ROWS_PER_BATCH) {
      const { schema, batch } = encodeBatch(
        columns.map(([name, column]) => [name, column.subarray(start, start + ROWS_PER_BATCH)]),
      );
      if (this.part?.width !== columns.length) {
        this.part = { file: this.startPart(arrivalS !== null), width: columns.length };
        this.part.file.append(schema);
      }
      this.part.file.append(batch);
    }
    this.manifest.rows += rows;
  }

  /** Forgets the rows of a format that turned out wrong. The raw bytes stay. */
  discardRows(): void {
    const { parts } = this.manifest;
    Object.assign(this.manifest, { parts: [], rows: 0, source: null });
    this.part = null;
    if (parts.length === 0) return;
    this.save();
    for (const { file } of parts) rmSync(join(this.folder, file));
  }

  async close(): Promise<void> {
    await Promise.all(this.files.map((file) => file.close()));
    this.manifest.closed = true;
    this.save();
  }

  private startPart(hasArrival: boolean): AppendFile {
    const { parts } = this.manifest;
    const name = parts.length === 0 ? 'samples.arrows' : `samples-${parts.length + 1}.arrows`;
    const file = this.create(name);
    parts.push({ file: name, hasArrival });
    this.save();
    return file;
  }

  private create(name: string): AppendFile {
    const file = new AppendFile(join(this.folder, name));
    this.files.push(file);
    return file;
  }
}
