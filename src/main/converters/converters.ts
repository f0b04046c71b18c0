import type { Column } from '#shared/table/columns';

export interface Samples {
  timeS: Float64Array | null;
  /** When time zero was, since 1970. */
  startNs: bigint;
  columns: Column[];
}

export type Converter = (
  path: string,
  samples: Samples,
  onProgress: (done: number) => void,
) => Promise<void>;

/** The binary formats that data can be saved in, by extension. */
export const CONVERTERS = {
  mcap: (): Promise<{ write: Converter }> => import('./mcap'),
  arrow: (): Promise<{ write: Converter }> => import('./arrow'),
};
