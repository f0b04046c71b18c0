import { toDataset } from '#shared/data/reading/to-dataset';
import { TextParser } from '#shared/data/stream/text-parser';
import { TableBuilder } from '#shared/data/table/table-builder';

/** The table of a text that arrives in these pieces. */
export function parseTable(pieces, options = {}) {
  const builder = new TableBuilder();
  const parser = new TextParser(builder, options);
  for (const piece of [pieces].flat()) parser.push(piece);
  parser.end();
  return parser.source && builder.table(parser.source, parser.rejected);
}

export const read = (text, settings = {}) => toDataset(parseTable(text), settings);

/** Each channel's values by its name. */
export const columnsOf = ({ channels }) =>
  Object.fromEntries(channels.map(({ name, values }) => [name, [...values]]));

/** A dataset of evenly sampled columns, keyed by their headers. */
export const datasetOf = (columns, rateHz) => toDataset(tableOf(columns), { rateHz });

export function tableOf(columns) {
  const values = Object.values(columns).map((column) => Float64Array.from(column));
  const headers = Object.keys(columns).map((header) => ({ header, kind: 'number' }));
  return {
    source: { description: '', columns: headers, statedRateHz: null, problems: [] },
    rows: values[0].length,
    values,
    arrivalS: null,
    damage: [],
    rejected: { count: 0, examples: [] },
  };
}

export const range = (count, make = (i) => i) => Array.from({ length: count }, (_, i) => make(i));

/** The largest relative difference between two lists. */
export const worstError = (found, expected) =>
  Math.max(...expected.map((value, i) => Math.abs(found[i] / value - 1)));
