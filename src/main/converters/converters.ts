import type { Converter } from './converter';

/** The binary formats that data can be saved in, by extension. */
export const CONVERTERS = {
  mcap: (): Promise<{ write: Converter }> => import('./mcap'),
  arrow: (): Promise<{ write: Converter }> => import('./arrow'),
};
