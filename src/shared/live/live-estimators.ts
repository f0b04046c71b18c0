/** The offline estimators, fed some rows at a time. */
import { InputError } from '../errors/input-error';
import { bindSignals } from '../estimation/bind-signals';
import { PANEL_PLOTS } from '../estimation/diagnostic-plots';
import { estimateColumns } from '../estimation/estimate-columns';
import { describeEstimation } from '../estimation/estimation';
import { withKind, type FilterRequest } from '../estimation/filter-settings';
import {
  prepareRun,
  requireBound,
  type Prepared,
  type RunContext,
} from '../estimation/prepare-run';
import { readComparisons, readSignals } from '../estimation/read-signals';
import { runFilter } from '../estimation/run-filter';
import { Tracker } from '../estimation/tracker';
import type { Definition } from '../model/definition';
import type { Orienter } from '../orientation/madgwick';
import { orient } from '../orientation/orient';
import type { OrientOptions } from '../orientation/orient-options';
import { orientationPlots } from '../orientation/orientation-plots';
import type { TracePlot } from '../plot/trace-plot';
import type { TimedColumns } from '../table/columns';
import type { Dataset } from '../table/dataset';
import type { Timeline } from '../time/timeline';
import { RADIANS_PER_DEGREE } from '../units/quantities';
import type { LiveEstimateResult } from './results';

export interface Step extends Pick<
  LiveEstimateResult,
  'label' | 'sources' | 'states' | 'warnings'
> {
  timeline: Timeline;
  estimates: TimedColumns;
  plots: TracePlot[];
}

/** Takes the rows that follow those that it had before. */
export type LiveEstimator = (rows: Dataset) => Step;

export function liveFilter(
  definition: Definition,
  context: RunContext,
  request: FilterRequest,
): LiveEstimator {
  if (request.smooth)
    throw new InputError('Smoothing needs the whole record, so it cannot run live.');
  const orienters = new Map<string, Orienter>();
  let started: { first: Prepared; tracker: Tracker } | undefined;

  function start(rows: Dataset): NonNullable<typeof started> {
    const first = prepareRun(definition, rows, context);
    requireBound(first, rows, context.settings?.without);
    return { first, tracker: new Tracker(first.system, withKind(request, first.system)) };
  }

  return (rows) => {
    const { first, tracker } = (started ??= start(rows));
    const { system } = first;
    const bindings = bindSignals(definition, rows, context.settings ?? {}, context.guess);
    const { timeline, signals } = readSignals(definition, rows, bindings, context, orienters);
    const data = { timeline, signals, ...readComparisons(system, rows) };
    const run = runFilter(system, data, withKind(request, system), { keep: 'everything', tracker });
    const { label, states, outputs, divergence, consistency } = run.summary;
    if (divergence?.stopped) throw new InputError(consistency.message);
    const estimation = describeEstimation({ ...first, data }, [run]);
    return {
      label,
      sources: bindings.flatMap(({ name, match }) =>
        match ? `${name} from "${match.channel.name}"` : [],
      ),
      states: [...states, ...outputs],
      warnings: first.warnings,
      timeline,
      estimates: estimateColumns(estimation, 0),
      plots: PANEL_PLOTS.Estimates(estimation),
    };
  };
}

export function liveOrientation(options: OrientOptions): LiveEstimator {
  const orienters: Orienter[] = [];
  return (rows) => {
    const orientation = orient(rows, options, { orienters });
    const { timeline, summary } = orientation;
    return {
      label: `Madgwick's filter, β = ${summary.beta}`,
      sources: summary.columns,
      states: Object.entries(summary.final).map(([name, angle]) => ({
        name,
        unit: 'deg',
        final: angle / RADIANS_PER_DEGREE,
        finalStd: null,
        rmse: null,
      })),
      warnings: summary.warnings,
      timeline,
      estimates: orientation,
      plots: orientationPlots(orientation),
    };
  };
}
