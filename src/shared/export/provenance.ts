/** What every export says of where its figures came from. */
import { formatList, formatShort } from '#shared/base/format';
import { labelled, type Problem } from '#shared/base/problems/problem';
import { problemsOf, type Origin } from '#shared/profile/origin';

export const BOUND_REMARK = '; not resolved, so this is its upper bound';

export function describeInflation(inflate: number): string {
  return inflate === 1
    ? 'No inflation factor is applied.'
    : `Every noise figure is inflated ${formatShort(inflate)} times.`;
}

export function analysisProblems(entries: readonly { origin: Origin }[]): Problem[] {
  return problemsOf(entries).map((problem) => labelled('From the analysis', problem));
}

/** A unit that physics contradicts makes every figure wrong, so the file itself says so. */
export function unitDoubts(entries: readonly { origin: Origin }[]): string[] {
  return problemsOf(entries).flatMap(({ kind, message }) =>
    kind === 'unit' ? `WARNING: ${message}` : [],
  );
}

/** One line for each source. */
export function describeOrigins(entries: readonly { origin: Origin }[]): string[] {
  const lines = entries.map(({ origin: { method, date, runs } }) => {
    const names = runs.map(({ name, simulated }) => `"${name}"${simulated ? ' (simulated)' : ''}`);
    return [
      method,
      ...(names.length > 0 ? [`from ${formatList(names)}`] : []),
      ...(date ? [date.slice(0, 10)] : []),
    ].join(', ');
  });
  return [...new Set(lines)];
}
