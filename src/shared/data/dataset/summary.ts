import { moments } from '#shared/base/numerics/statistics';
import type { Problem } from '#shared/base/problems/problem';
import { STANDARD_GRAVITY, type Axis, type Quantity } from '#shared/base/units/quantities';
import type { Rejected } from '../table/raw-table';
import { gapsOf, type Gap } from '../time/timeline';
import { toSi, type Channel } from './channel';
import type { Dataset } from './dataset';
import type { PlacedMarker } from './placed-markers';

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

/** A still accelerometer reads gravity, which tells its unit. */
function suggestAccelerationUnit(channels: Channel[], means: number[]): string | null {
  const unstated = channels.flatMap(({ quantity, unit, scale }, i) =>
    quantity === 'acceleration' && !unit ? [scale * means[i]] : [],
  );
  if (unstated.length !== 3) return null;
  const gravity = { g: 1, 'm/s^2': STANDARD_GRAVITY, mg: 1000 };
  const near = ([, size]: [string, number]): boolean =>
    Math.abs(Math.hypot(...unstated) / size - 1) < 0.1;
  return Object.entries(gravity).find(near)?.[0] ?? null;
}

export function summarise(dataset: Dataset): Summary {
  const { rows, timeline, timeColumn, rejected, channels } = dataset;
  const figures = channels.map(({ values }) => moments(values));
  const suggestion = suggestAccelerationUnit(
    channels,
    figures.map(({ mean }) => mean),
  );
  return {
    format: dataset.description,
    rows,
    rateHz: timeline?.rateHz ?? null,
    durationS: timeline && timeline.timeS[rows - 1] - timeline.timeS[0],
    timeBasis: timeline?.basis ?? null,
    timeColumn: timeColumn && { column: timeColumn.column + 1, unit: timeColumn.unit },
    columns: dataset.columnNames,
    jitter: timeline?.jitter ?? null,
    rejectedLines: rejected.count,
    rejectedExamples: rejected.examples,
    gaps: timeline
      ? gapsOf(
          timeline,
          channels.some(({ clock }) => clock),
        )
      : [],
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
        suggestedUnit: quantity === 'acceleration' && !unit ? suggestion : null,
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
    problems: dataset.problems,
  };
}
