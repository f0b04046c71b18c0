import { distinct, type Problem } from '#shared/base/problems/problem';
import { storeProblems } from '#shared/base/problems/stored-problems';
import { coefficientUnit } from '#shared/profile/noise/coefficient-units';
import { byTerm, MAIN_TERMS, type Coefficient } from '#shared/profile/noise/terms';
import type { RunOrigin } from '#shared/profile/origin';
import type { ProfileNoise, StoredCoefficient } from '#shared/profile/profile';
import { rounded } from '../with-evidence';
import type { NoiseAnalysis } from './noise-result';
import { acrossRuns, disagreement, repeatability, spreadOf } from './repeatability';

export type NoiseRun = NoiseAnalysis & { origin: RunOrigin };

/** The mean of the runs that resolved it, within all their intervals; else the loosest bound. */
function combine(coefficients: Coefficient[], unit: string): StoredCoefficient {
  const resolved = coefficients.filter((coefficient) => coefficient.resolved);
  const { mean } = spreadOf(resolved.map(({ value }) => value));
  const upper = Math.max(...(mean === null ? coefficients : resolved).map((c) => c.upper));
  if (mean === null) return { resolved: false, value: null, lower: null, upper, unit };
  return {
    resolved: true,
    value: mean,
    lower: Math.min(...resolved.map((c) => c.lower)),
    upper,
    unit,
  };
}

/** A run's problems, less its notes and those that only bear on other channels. */
function problemsAbout(name: string, { problems, findings }: NoiseRun): Problem[] {
  const aside = findings.filter(
    ({ kind, level, channels }) =>
      level === 'note' || (kind !== 'skipped' && channels.length > 0 && !channels.includes(name)),
  );
  return problems.filter((problem) => !aside.some(({ message }) => message === problem.message));
}

/** A profile's entries for the channels of one or more runs. */
export function noiseEntries(runs: readonly NoiseRun[], date: string): ProfileNoise[] {
  return acrossRuns(runs).map((group) => {
    const [{ name, quantity, axis, unit, rateHz }] = group;
    const own = runs.filter(({ channels }) => channels.some((channel) => channel.name === name));
    const problems = [
      ...own.flatMap((run) => problemsAbout(name, run)),
      ...disagreement(repeatability(runs).filter((channel) => channel.name === name)),
    ];
    return {
      name,
      quantity,
      axis,
      unit,
      rateHz,
      ...byTerm(MAIN_TERMS, (term) =>
        combine(
          group.map(({ noise }) => noise[term]),
          coefficientUnit(term, unit),
        ),
      ),
      origin: {
        method: `joint fit to the overlapping Allan deviation${own.length > 1 ? `, mean of ${own.length} runs` : ''}`,
        date,
        runs: own.map(({ origin }) => origin),
        ...storeProblems(distinct(problems)),
      },
      curves: group.map(({ tau, adev, lower, upper, model }) => ({
        tau: tau.map(rounded),
        adev: adev.map(rounded),
        lower: lower.map(rounded),
        upper: upper.map(rounded),
        model: model.map(rounded),
      })),
    };
  });
}
