import { moments } from '#shared/base/numerics/statistics';
import type { Problem } from '#shared/base/problems/problem';
import { type Axis, type Quantity } from '#shared/base/units/quantities';
import type { ClockKind } from '../meaning/settings';
import { proposedUnits } from '../physics/unit-problems';
import type { Rejected } from '../table/raw-table';
import { gapsOf, type Gap } from '../time/timeline';
import { toSi } from '../dataset/channel';
import type { Dataset } from '../dataset/dataset';
import { ownClockOf } from '../dataset/own-clock';
import type { PlacedMarker } from '../dataset/placed-markers';

export interface ChannelSummary {
  name: string;
  /** 1-based position in the file. */
  column: number;
  quantity: Quantity | null;
  axis: Axis | null;
  /** The unit of the figures below: SI where the stated one is known. */
  unit: string | null;
  statedUnit: string | null;
  scale: number;
  /** A likely unit for a channel that states none. It is never applied by itself. */
  suggestedUnit: string | null;
  /** Its own, in a log of several rates. */
  rateHz: number | null;
  mean: number | null;
  std: number | null;
  min: number | null;
  max: number | null;
  missing: number;
  calibrated: boolean;
  derived: boolean;
  /** Its empty cells are mostly rows that belong to a faster channel. */
  slower: boolean;
}

export interface Summary {
  format: string;
  rows: number;
  rateHz: number | null;
  durationS: number | null;
  /** Where the rate came from. */
  timeBasis: string | null;
  /** The kind of clock that the stamps show or the user chose, and that in words. */
  clock: { kind: ClockKind; text: string } | null;
  timeColumn: { column: number; unit: string } | null;
  columns: string[];
  jitter: number | null;
  rejectedLines: number;
  rejectedExamples: Rejected['examples'];
  gaps: Gap[];
  markers: PlacedMarker[];
  channels: ChannelSummary[];
  problems: Problem[];
}

const orNull = (value: number): number | null => (Number.isFinite(value) ? value : null);

export function summarise(dataset: Dataset): Summary {
  const { rows, timeline, timeColumn, rejected, channels } = dataset;
  const figures = channels.map(({ values }) => moments(values));
  const proposals = proposedUnits(dataset);
  const remedies = proposals.flatMap((problem) => problem.remedies);
  return {
    format: dataset.description,
    rows,
    rateHz: timeline?.rateHz ?? null,
    durationS: timeline && timeline.timeS[rows - 1] - timeline.timeS[0],
    timeBasis: timeline?.basis ?? null,
    clock: timeline?.clock ?? null,
    timeColumn: timeColumn && { column: timeColumn.column + 1, unit: timeColumn.unit },
    columns: dataset.columnNames,
    jitter: timeline?.jitter ?? null,
    rejectedLines: rejected.count,
    rejectedExamples: rejected.examples,
    gaps: timeline ? gapsOf(timeline, timeline.several || channels.some(({ clock }) => clock)) : [],
    markers: dataset.markers,
    channels: channels.map((channel, i) => {
      const { name, column, quantity, axis, scale } = channel;
      const { unit, factor, offset } = toSi(channel);
      const { count, mean, std, min, max } = figures[i];
      const [low, high] = factor > 0 ? [min, max] : [max, min];
      return {
        name,
        column: column + 1,
        quantity,
        axis,
        unit,
        statedUnit: channel.unit,
        scale,
        suggestedUnit:
          remedies.find(({ set, of }) => set === 'unit' && of?.includes(name))?.value ?? null,
        rateHz: timeline && ((count < rows && ownClockOf(channel, timeline)) || timeline).rateHz,
        mean: orNull(factor * mean + offset),
        std: orNull(Math.abs(factor) * std),
        min: orNull(factor * low + offset),
        max: orNull(factor * high + offset),
        missing: rows - count,
        calibrated: channel.calibrated ?? false,
        derived: channel.derived ?? false,
        slower: count < (channel.clock ? rows : 0.6 * rows),
      };
    }),
    problems: [...dataset.problems, ...proposals],
  };
}
