/** Evidence from when lines come, and from what they hold. */
import { quantile } from '#shared/base/numerics/statistics';

/** Whether something that was seen on these lines comes at steady intervals. */
export function isRegular(lines: readonly number[]): boolean {
  const intervals = lines.slice(1).map((line, i) => line - lines[i]);
  return intervals.length >= 2 && quantile(intervals, 0.85) <= 1.5 * quantile(intervals, 0.15) + 1;
}

export const countChanges = (labels: readonly unknown[]): number =>
  labels.filter((label, i) => i > 0 && label !== labels[i - 1]).length;

/** How often one gives way to the other. */
export function alternations(a: readonly number[], b: readonly number[]): number {
  const ofA = new Set(a);
  const merged = [...a, ...b].sort((x, y) => x - y).map((line) => ofA.has(line));
  return countChanges(merged);
}

/** Whether a few labels keep giving way to each other, in any order. */
export function keepChanging(labels: readonly string[]): boolean {
  const changes = countChanges(labels);
  return new Set(labels).size <= labels.length / 4 && changes >= Math.max(4, labels.length / 4);
}

/** Whether a few labels come again and again in one order. */
export function takesTurns(labels: readonly string[]): boolean {
  const period = new Set(labels).size;
  const kept = labels.filter((label, i) => i >= period && label === labels[i - period]).length;
  return period > 1 && labels.length >= 2 * period && kept >= 0.8 * (labels.length - period);
}

/**
 * Whether rows with different labels are of different things: in most columns, a value is `factor`
 * times nearer to the last of its own label than to the one just before it.
 */
export function levelsDiffer(
  rows: readonly (readonly number[])[],
  labels: readonly unknown[],
  factor = 3,
): boolean {
  const votes = (rows[0] ?? []).flatMap((_, column) => {
    const latest = new Map<unknown, number>();
    let [own, across, changes] = [0, 0, 0];
    rows.forEach(({ [column]: value }, i) => {
      const earlier = latest.get(labels[i]);
      latest.set(labels[i], value);
      if (earlier === undefined || labels[i] === labels[i - 1]) return;
      own += Math.abs(value - earlier) || 0;
      across += Math.abs(value - rows[i - 1][column]) || 0;
      changes++;
    });
    return changes >= 3 && own + across > 0 ? [across > factor * own] : [];
  });
  return votes.length > 0 && votes.filter(Boolean).length >= votes.length / 2;
}
