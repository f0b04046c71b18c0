import { moments } from '#shared/base/numerics/statistics';
import type { PlotAxis, PlotSpec, Values } from '#shared/base/plot/plot-spec';
import { QUANTITIES } from '#shared/base/units/quantities';
import type { Envelope } from '#shared/data/dataset/envelope';
import type { ChannelSummary } from '#shared/data/summary/summary';

/** Columns of unknown meaning mostly come as x, y and z. */
const UNKNOWN_PER_PLOT = 3;
const KNOWN_PER_PLOT = 6;

function lessMean(values: Values): Values {
  const { mean } = moments(values.map((value) => value ?? NaN));
  return values.map((value) => (value === null ? null : value - mean));
}

export function channelSpecs(
  channels: readonly ChannelSummary[],
  envelope: Envelope,
  x: PlotAxis,
  centred: boolean,
): PlotSpec[] {
  const specs: PlotSpec[] = [];
  const onlyCounters = channels.every(({ quantity }) => quantity === 'counter');
  channels.forEach(({ name, quantity, statedUnit: unit, slower }, index) => {
    if (quantity === 'counter' && !onlyCounters) return;
    const title = quantity ? QUANTITIES[quantity].label : 'Value';
    const most = quantity ? KNOWN_PER_PLOT : UNKNOWN_PER_PLOT;
    let spec = specs.find(
      (other) => other.title === title && other.y.unit === unit && other.series.length < most,
    );
    if (!spec) {
      const y = { label: centred ? 'From mean' : title, unit };
      specs.push((spec = { title, x: { ...x, values: envelope.x }, y, series: [] }));
    }
    const values = envelope.values[index] ?? [];
    spec.series.push({
      label: name,
      values: centred ? lessMean(values) : values,
      colour: spec.series.length,
      style: 'thin',
      joined: slower,
    });
  });
  return specs;
}
