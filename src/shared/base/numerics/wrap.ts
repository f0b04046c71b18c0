/** The value within half a turn of zero. */
export function wrap(value: number, period: number): number {
  return period === 0 ? value : value - period * Math.round(value / period);
}
