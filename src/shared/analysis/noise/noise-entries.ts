import type { NoiseAnalysis } from '../noise/analyse-noise';
import { coefficientUnit } from '../noise/coefficient-units';
import { acrossRuns, disagreement, repeatability, spreadOf } from '../noise/repeatability';
import { byTerm, MAIN_TERMS, type Coefficient } from '../noise/terms';
import { rounded } from './evidence';
import type { RunOrigin } from './origin';
import type { Profile, ProfileNoise, StoredCoefficient } from './profile';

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

/** A run's warnings, less its notes and those that only bear on other channels. */
function warningsAbout(name: string, { warnings, findings }: NoiseRun): string[] {
  const aside = findings.filter(
    ({ kind, level, channels }) =>
      level === 'note' || (kind !== 'skipped' && channels.length > 0 && !channels.includes(name)),
  );
  return warnings.filter((warning) => !aside.some(({ message }) => message === warning));
}

/** A profile's entries for the channels of one or more runs. */
export function noiseEntries(runs: readonly NoiseRun[], date: string): ProfileNoise[] {
  return acrossRuns(runs).map((group) => {
    const [{ name, quantity, axis, unit, rateHz }] = group;
    const own = runs.filter(({ channels }) => channels.some((channel) => channel.name === name));
    const warnings = [
      ...own.flatMap((run) => warningsAbout(name, run)),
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
        warnings: [...new Set(warnings)],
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

/** The profile with these entries in place of older ones for the same channels. */
export function withNoise(profile: Profile, entries: readonly ProfileNoise[]): Profile {
  // A phone calls both its gyro's and its accelerometer's first axis "X".
  const replaces = (entry: ProfileNoise, old: ProfileNoise): boolean =>
    entry.name === old.name && (entry.quantity === old.quantity || old.quantity === null);
  const kept = profile.noise.filter((old) => !entries.some((entry) => replaces(entry, old)));
  return { ...profile, noise: [...kept, ...entries] };
}
