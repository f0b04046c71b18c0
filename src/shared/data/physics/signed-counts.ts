/** A register's negative values, printed without their sign, lie just below a power of two. */
import { formatCount, formatList } from '#shared/base/format';
import { moments } from '#shared/base/numerics/statistics';
import { warning, type Problem } from '#shared/base/problems/problem';
import type { Channel } from '../dataset/channel';

const WIDTHS = [16, 24, 32];
const LOOKED_AT = 2000;

export const asSigned = (values: Float64Array, bits: number): Float64Array =>
  values.map((value) => (value >= 2 ** (bits - 1) ? value - 2 ** bits : value));

export function unsignedDoubts(channels: readonly Channel[]): Problem[] {
  const counts = channels.flatMap(({ name, values, quantity, axis }) => {
    const head = values.subarray(0, LOOKED_AT);
    const { min, max } = moments(head);
    const whole = min >= 0 && quantity !== 'counter' && head.every((value) => !(value % 1));
    return whole ? [{ name, head, min, max, axis }] : [];
  });
  return WIDTHS.flatMap((bits) => {
    const top = 2 ** bits;
    const fitting = counts.filter(({ max }) => max < top);
    // It dithers about zero, as no square wave or wrapping count does, or is an axis that stays at the top.
    const wraps = fitting.filter(({ head, min, max, axis }) => {
      const jumps = head.filter((value, i) => value - head[i - 1] > (7 / 8) * top).length;
      const signed = moments(asSigned(head, bits));
      const dithers =
        jumps > head.length / 20 && min + top - max <= 1 + (signed.max - signed.min) / 5;
      return (
        dithers ||
        (axis !== null && jumps >= 3) ||
        (axis !== null && min > (7 / 8) * top && max > min)
      );
    });
    if (wraps.length === 0) return [];
    const of = fitting
      .filter((each) => wraps.includes(each) || each.max >= top / 2)
      .map(({ name }) => name);
    const message = `${formatList(of)} reach just below ${formatCount(top)}, as negative ${bits}-bit counts do when they are printed without a sign.`;
    return warning('unsigned', message, [{ set: 'signed', of, value: String(bits) }]);
  });
}
