import type { Range } from '#shared/base/plot/plot-spec';

/** How each key moves the two ends of the range, in shares of its width. */
const KEY_MOVES: Record<string, Range> = {
  '+': [0.25, -0.25],
  '=': [0.25, -0.25],
  '-': [-0.5, 0.5],
  ArrowLeft: [-0.25, -0.25],
  ArrowRight: [0.25, 0.25],
};

/** The range after a key: null for the whole, undefined if the key means nothing here. */
export function zoomByKey(
  key: string,
  shown: Range,
  whole: Range,
  log = false,
): Range | null | undefined {
  if (key === '0' || key === 'Escape') return null;
  const move = KEY_MOVES[key];
  if (!move) return undefined;
  const [from, to, first, last] = [...shown, ...whole].map((end) => (log ? Math.log(end) : end));
  const width = (to - from) * (1 + move[1] - move[0]);
  if (width >= last - first) return null;
  const start = Math.min(last - width, Math.max(first, from + move[0] * (to - from)));
  return log ? [Math.exp(start), Math.exp(start + width)] : [start, start + width];
}
