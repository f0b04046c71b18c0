/** What calibrations, frequency responses and drive identifications have in common. */
import { formatCount } from '#shared/base/format';
import { sum } from '#shared/base/numerics/statistics';
import type { PlotAxis, PlotSpec } from '#shared/base/plot/plot-spec';
import { about, InputError } from '#shared/base/problems/input-error';
import { warning, type Problem } from '#shared/base/problems/problem';
import { storeProblems } from '#shared/base/problems/stored-problems';
import { toSi, type Channel } from '#shared/data/dataset/channel';
import type { Dataset } from '#shared/data/dataset/dataset';
import { selectChannels } from '#shared/data/dataset/select-channels';
import { unitRemedies } from '#shared/data/meaning/unit-remedies';
import type { Fact } from '#shared/profile/describe-results';
import type { Origin, RunOrigin } from '#shared/profile/origin';
import type { Profile } from '#shared/profile/profile';
import type { ProfileResults } from '#shared/profile/results';

export interface Run {
  dataset: Dataset;
  origin: RunOrigin;
}

export interface Given {
  runs: Run[];
  /** A recording of the sensor at rest. */
  still?: Run;
  profile?: Profile;
  date: string;
}

export interface Analysis<Figures = object> {
  /** The command's JSON. */
  figures: Figures;
  facts: Fact[];
  /** Each has its headings in the first row. */
  tables: string[][][];
  plots: PlotSpec[];
  stored: ProfileResults;
  problems: Problem[];
}

export function originOf({ runs, date }: Given, method: string, problems: Problem[]): Origin {
  return { method, date, runs: runs.map(({ origin }) => origin), ...storeProblems(problems) };
}

export function channelOf({ dataset, origin }: Run, pattern: string): Channel {
  return about(origin.name, () => {
    const [channel, other] = selectChannels(dataset, [pattern]);
    if (other)
      throw new InputError('severalColumns', `"${pattern}" matches several columns. Name one.`);
    return channel;
  });
}

/** A warning, if fewer points were used than the runs have rows. */
export function leftOut(runs: readonly Run[], used: number): Problem[] {
  const missing = sum(runs.map(({ dataset }) => dataset.rows)) - used;
  return missing > 0
    ? [warning('rowsLeftOut', `Left out for lack of a number: ${formatCount(missing, 'row')}.`)]
    : [];
}

/** The same column of every run, which must be in one unit. */
export function channelsOf(runs: readonly Run[], pattern: string): Channel[] {
  const channels = runs.map((run) => channelOf(run, pattern));
  if (channels.every((channel) => toSi(channel).unit === toSi(channels[0]).unit)) return channels;
  throw new InputError(
    'mixedUnits',
    `"${pattern}" is not in the same unit in all the data.`,
    unitRemedies(channels),
  );
}

/** Shows SI values in the unit that a channel was written in, which is the one that its user knows. */
export function stated(
  channel: Channel,
): PlotAxis & { of(si: number): number; size(si: number): number } {
  const { factor, offset } = toSi(channel);
  const size = (si: number): number => (si * channel.scale) / factor;
  return { label: channel.name, unit: channel.unit, size, of: (si) => size(si - offset) };
}

export const axisOf = ({ label, unit }: PlotAxis): PlotAxis => ({ label, unit });
