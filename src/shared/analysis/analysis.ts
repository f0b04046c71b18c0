/** What calibrations, frequency responses and drive identifications have in common. */
import { about, InputError } from '../errors/input-error';
import { sum } from '../numerics/statistics';
import type { PlotAxis, PlotSpec } from '../plot/plot-spec';
import type { Fact } from '../profile/describe-results';
import type { Origin, RunOrigin } from '../profile/origin';
import type { Profile } from '../profile/profile';
import type { ProfileResults } from '../profile/results';
import { toSi, type Channel } from '../table/channel';
import type { Dataset } from '../table/dataset';
import { selectChannels } from '../table/read-options';
import { formatCount } from '../units/format';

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
  warnings: string[];
}

export function originOf({ runs, date }: Given, method: string, warnings: string[]): Origin {
  return { method, date, runs: runs.map(({ origin }) => origin), warnings };
}

export function channelOf({ dataset, origin }: Run, pattern: string): Channel {
  return about(origin.name, () => {
    const [channel, other] = selectChannels(dataset, [pattern]);
    if (other) throw new InputError(`"${pattern}" matches several columns. Name one.`);
    return channel;
  });
}

/** A warning, if fewer points were used than the runs have rows. */
export function leftOut(runs: readonly Run[], used: number): string[] {
  const missing = sum(runs.map(({ dataset }) => dataset.rows)) - used;
  return missing > 0 ? [`Left out for lack of a number: ${formatCount(missing, 'row')}.`] : [];
}

/** The same column of every run, which must be in one unit. */
export function channelsOf(runs: readonly Run[], pattern: string): Channel[] {
  const channels = runs.map((run) => channelOf(run, pattern));
  if (channels.every((channel) => toSi(channel).unit === toSi(channels[0]).unit)) return channels;
  throw new InputError(
    `"${pattern}" is not in the same unit in all the data. Give its unit (--unit COLUMN=UNIT).`,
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
