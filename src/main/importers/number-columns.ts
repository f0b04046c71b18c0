import type { Problem } from '#shared/base/problems/problem';
import type { RawColumn, RawTable } from '#shared/data/table/raw-table';

export interface NumberColumn extends RawColumn {
  values: Float64Array;
}

/** Integers too wide for a double, such as nanosecond stamps, are counted from the first. */
export function integerColumn(header: string, values: ArrayLike<bigint | null>): NumberColumn {
  const first = values[0] ?? 0n;
  const origin = first > 1e15 ? first : 0n;
  return {
    header,
    kind: 'number',
    ...(origin > 0 && { origin: String(origin) }),
    values: Float64Array.from(values, (value) => (value === null ? NaN : Number(value - origin))),
  };
}

/** The table of a binary file, whose columns are equally long. */
export function tableOf(
  columns: readonly NumberColumn[],
  description: string,
  problems: Problem[] = [],
  statedRateHz: number | null = null,
): RawTable {
  return {
    source: {
      description,
      columns: columns.map(({ header, kind, origin }) => ({ header, kind, origin })),
      statedRateHz,
      problems,
    },
    rows: columns[0].values.length,
    values: columns.map(({ values }) =>
      values.includes(Infinity) || values.includes(-Infinity)
        ? values.map((value) => (Number.isFinite(value) ? value : NaN))
        : values,
    ),
    arrivalS: null,
    damage: [],
    rejected: { count: 0, examples: [] },
  };
}
