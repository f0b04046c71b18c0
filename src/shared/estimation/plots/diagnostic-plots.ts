/** The plots by which filters are judged. Each filter keeps its colour in all of them. */
import type { Flat } from '#shared/base/numerics/small-matrix';
import { wrap } from '#shared/base/numerics/wrap';
import type { Trace, TracePlot } from '#shared/data/dataset/trace-plot';
import { chiSquareBounds } from '../diagnostics/consistency';
import type { Estimation } from '../runs/estimation';
import type { FilterRun } from '../runs/run-filter';
import { BLOCK } from '../stepping/innovation-log';
import type { Panel } from './panels';

const SIGMAS = 3;

function band(deviation: Flat, centre?: Flat): Trace['band'] {
  const side = (sign: number): Flat =>
    deviation.map((size, row) => (centre?.[row] ?? 0) + sign * SIGMAS * size);
  return { label: `±${SIGMAS}σ`, lower: side(-1), upper: side(1) };
}

/** One trace for each run that has such a thing. */
function eachRun(
  { runs }: Estimation,
  make: (run: FilterRun) => Omit<Trace, 'label' | 'colour'> | null | undefined,
): Trace[] {
  return runs.flatMap((run, colour) => {
    const trace = make(run);
    return trace ? [{ label: run.summary.label, colour, style: 'thin' as const, ...trace }] : [];
  });
}

function measured({ data }: Estimation, name: string, label: string): Trace[] {
  const values = data.signals.get(name);
  return values ? [{ label, values, colour: 'muted', style: 'points' }] : [];
}

function estimates(estimation: Estimation): TracePlot[] {
  const { estimated, measurements, data } = estimation;
  const states = estimated.map(({ name, unit }, i): TracePlot => {
    const [truth, onboard] = [data.truth.get(name), data.onboard?.get(name)];
    const traces: Trace[] = [
      ...measurements.flatMap((each) =>
        each.state === i ? measured(estimation, each.name, `Measured ${each.name}`) : [],
      ),
      ...eachRun(
        estimation,
        ({ estimates: kept }) =>
          kept && {
            values: kept.values[i],
            style: 'line',
            band: band(kept.deviations[i], kept.values[i]),
          },
      ),
      ...(onboard
        ? [
            {
              label: 'On board',
              values: onboard,
              colour: 'ink',
              style: 'dotted',
              joined: true,
            } as const,
          ]
        : []),
      ...(truth
        ? [{ label: 'Truth', values: truth, colour: 'ink', style: 'dashed' } as const]
        : []),
    ];
    return { title: name, y: { label: name, unit }, traces, settling: true };
  });
  const indirect = measurements.flatMap(({ name, unit, state, period }, i): TracePlot[] => {
    const values = data.signals.get(name);
    if (state >= 0 || !values) return [];
    const predicted = eachRun(
      estimation,
      ({ innovations }) =>
        innovations && {
          values: values.map((z, row) => wrap(z - innovations.residuals[i][row], period)),
          joined: true,
        },
    );
    return [
      {
        title: `${name}, measured and predicted`,
        y: { label: name, unit },
        traces: [...measured(estimation, name, 'Measured'), ...predicted],
      },
    ];
  });
  return [...states, ...indirect];
}

function errors(estimation: Estimation): TracePlot[] {
  return estimation.estimated.flatMap(({ name, unit, period }, i): TracePlot[] => {
    const truth = estimation.data.truth.get(name);
    if (!truth) return [];
    const traces = eachRun(
      estimation,
      ({ estimates: kept }) =>
        kept && {
          values: kept.values[i].map((value, row) => wrap(value - truth[row], period)),
          band: band(kept.deviations[i]),
        },
    );
    return [{ title: `Error in ${name}`, y: { label: 'Error', unit }, traces, settling: true }];
  });
}

function innovations(estimation: Estimation): TracePlot[] {
  return estimation.measurements.map(({ name, unit }, i) => ({
    title: `Innovation of ${name}`,
    y: { label: 'Innovation', unit },
    traces: eachRun(
      estimation,
      ({ innovations: kept }) =>
        kept && { values: kept.residuals[i], band: band(kept.deviations[i]), joined: true },
    ),
    settling: true,
  }));
}

function consistency(estimation: Estimation): TracePlot[] {
  const { timeS } = estimation.data.timeline;
  const level = (value: number): Flat => timeS.map(() => value);
  const plot = (title: string, label: string, freedom: number, traces: Trace[]): TracePlot[] => {
    if (traces.length === 0) return [];
    const [lower, upper] = chiSquareBounds(freedom).map(level);
    const expected: Trace = {
      label: 'Expected',
      values: level(1),
      colour: 'muted',
      style: 'dashed',
      band: { label: '95 % by χ²', lower, upper },
    };
    return [{ title, y: { label, unit: null, log: true }, traces: [expected, ...traces] }];
  };
  return [
    ...plot(
      `NIS, in means of ${BLOCK} measurements`,
      'NIS ÷ m',
      BLOCK,
      eachRun(
        estimation,
        ({ innovations: kept }) => kept && { values: kept.nis, style: 'line', joined: true },
      ),
    ),
    ...plot(
      'NEES',
      'NEES ÷ n',
      estimation.runs[0].summary.expectedNees,
      eachRun(estimation, ({ estimates: kept }) => kept?.nees && { values: kept.nees }),
    ),
  ];
}

function uncertainty(estimation: Estimation): TracePlot[] {
  return estimation.estimated.map(({ name, unit }, i) => ({
    title: `Deviation of ${name}`,
    y: { label: 'σ', unit, log: true },
    traces: eachRun(estimation, ({ estimates: kept }) => kept && { values: kept.deviations[i] }),
  }));
}

function gains(estimation: Estimation): TracePlot[] {
  const { estimated, measurements, stateCount } = estimation;
  const ofStates = estimated.slice(0, stateCount).flatMap((state, i) =>
    measurements.map(({ name, unit }, j): TracePlot => ({
      title: `Gain from ${name} to ${state.name}`,
      y: {
        label: 'Gain',
        unit: unit === state.unit ? null : `${state.unit ?? 1} per ${unit ?? 'unit'}`,
      },
      traces: eachRun(
        estimation,
        ({ innovations: kept }) => kept?.gains && { values: kept.gains[i][j], joined: true },
      ),
      settling: true,
    })),
  );
  const counts = eachRun(
    estimation,
    ({ innovations: kept }) =>
      kept?.effectiveCount && { values: kept.effectiveCount, joined: true },
  );
  return [
    { title: 'Effective particles', y: { label: 'Particles', unit: null }, traces: counts },
    ...ofStates,
  ].filter(({ traces }) => traces.length > 0);
}

export const PANEL_PLOTS: Record<Panel, (estimation: Estimation) => TracePlot[]> = {
  Estimates: estimates,
  Errors: errors,
  Innovations: innovations,
  Consistency: consistency,
  Uncertainty: uncertainty,
  Gain: gains,
};
