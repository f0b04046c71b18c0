import type { PlotSpec, Values } from '#shared/base/plot/plot-spec';
import type { Evidence } from '#shared/profile/evidence';
import type { ProfileResults } from '#shared/profile/results';

const MOST_POINTS = 300;

export const rounded = (value: number): number => Number(value.toPrecision(7));

function thinned(plot: PlotSpec): PlotSpec {
  const rows = new Set(
    plot.series.flatMap(({ values }) => {
      const filled = [...values.keys()].filter((row) => Number.isFinite(values[row]));
      const stride = Math.ceil(filled.length / MOST_POINTS);
      return filled.filter((_, i) => i % stride === 0 || i === filled.length - 1);
    }),
  );
  const kept = (values: Values): Values =>
    values
      .filter((_, row) => rows.has(row))
      .map((value) => (value !== null && Number.isFinite(value) ? rounded(value) : null));
  return {
    ...plot,
    x: { ...plot.x, values: plot.x.values.filter((_, row) => rows.has(row)).map(rounded) },
    series: plot.series.map(({ band, ...series }) => ({
      ...series,
      values: kept(series.values),
      ...(band && { band: { ...band, lower: kept(band.lower), upper: kept(band.upper) } }),
    })),
  };
}

/** An analysis of several sensors has as many plots for each. What it says of them all goes with the last. */
export function withEvidence(
  stored: ProfileResults,
  { facts, tables, plots }: Omit<Evidence, 'plots'> & { plots: PlotSpec[] },
): ProfileResults {
  const shown = <T extends { evidence?: Evidence }>(result: T, index: number, all: T[]): T => {
    const each = Math.ceil(plots.length / all.length);
    const own = plots.slice(index * each, (index + 1) * each).map(thinned);
    const last = index === all.length - 1;
    const evidence = { facts: last ? facts : [], tables: last ? tables : [], plots: own };
    // A new zero leaves the fit and its plots as they were, but not its figures.
    return { ...result, evidence: result.evidence ? { ...result.evidence, facts: [] } : evidence };
  };
  const { calibrations, responses, drive } = stored;
  return {
    ...(calibrations && { calibrations: calibrations.map(shown) }),
    ...(responses && { responses: responses.map(shown) }),
    ...(drive && { drive: shown(drive, 0, [drive]) }),
  };
}
