export const SAVE_FORMATS = ['csv', 'mcap', 'arrow', 'fred'] as const;
export type SaveFormat = (typeof SAVE_FORMATS)[number];

export const SAVE_LABELS: Record<SaveFormat, string> = {
  csv: 'CSV',
  mcap: 'MCAP, for Foxglove',
  arrow: 'Arrow, for pandas and Polars',
  fred: "FRED's CSV form",
};

export const extensionOf = (format: SaveFormat): string => (format === 'fred' ? 'csv' : format);
