import { QUANTITIES } from '#shared/base/units/quantities';
import { parseUnit } from '#shared/base/units/units';
import type { ColumnMeaning } from '../meaning/column-header';
import type { OwnClock } from '../table/raw-table';

export interface Channel extends ColumnMeaning {
  /** 0-based position in the file. */
  column: number;
  /** As written, before `scale`. */
  values: Float64Array;
  /** A calibration made its values, which are then no longer as written. */
  calibrated?: boolean;
  /** It was computed from the counts of another. */
  derived?: boolean;
  clock?: OwnClock;
}

/** value in `unit` = factor · written value + offset. */
export interface Conversion {
  unit: string | null;
  factor: number;
  offset: number;
}

export function toStated({ unit, scale }: ColumnMeaning): Conversion {
  return { unit, factor: scale, offset: 0 };
}

/** To SI where the unit is known, else as stated. */
export function toSi(channel: ColumnMeaning): Conversion {
  const unit = parseUnit(channel.unit ?? '', channel.quantity);
  if (!unit) return toStated(channel);
  const { quantity, factor, offset } = unit;
  return { unit: QUANTITIES[quantity].si, factor: factor * channel.scale, offset };
}

export function converted(values: Float64Array, { factor, offset }: Conversion): Float64Array {
  if (factor === 1 && offset === 0) return values;
  const result = new Float64Array(values.length);
  for (let i = 0; i < values.length; i++) result[i] = factor * values[i] + offset;
  return result;
}

export const inSi = (channel: Channel): Float64Array => converted(channel.values, toSi(channel));
