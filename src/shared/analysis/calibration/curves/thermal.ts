import { formatList, formatNumber, formatShort, formatUnit } from '#shared/base/format';
import { squares } from '#shared/base/numerics/least-squares';
import { fitLine, median, moments } from '#shared/base/numerics/statistics';
import { curvePoints, scatterPlot } from '#shared/base/plot/scatter-plot';
import { InputError } from '#shared/base/problems/input-error';
import { warning } from '#shared/base/problems/problem';
import { inSi, toSi } from '#shared/data/dataset/channel';
import { selectChannels } from '#shared/data/dataset/select-channels';
import { axisOf, channelOf, originOf, stated, type Analysis, type Given } from '../../analysis';
import type { OptionsOf } from '../../requests';
import { fitPolynomial, pairsOf } from './curve-fits';

/** Rows are averaged in this many blocks, which keeps the thermometer's noise from flattening the slope. */
const BLOCKS = 200;
/** °C */
const LEAST_RANGE = 2;

function blockMeans(values: Float64Array): Float64Array {
  const count = Math.min(BLOCKS, values.length);
  const edge = (block: number): number => Math.floor((block * values.length) / count);
  return new Float64Array(count).map(
    (_, block) => moments(values, edge(block), edge(block + 1)).mean,
  );
}

/** The bias of each channel of a still sensor, as a polynomial in the temperature less its middle value. */
export function calibrateThermal(
  given: Given,
  { temperature, columns, degree = 1 }: OptionsOf<'thermal'>,
): Analysis {
  const [run, second] = given.runs;
  if (second)
    throw new InputError(
      'severalRuns',
      'Give one recording, of the sensor at rest while it warms or cools.',
    );
  const thermometer = channelOf(run, temperature);
  const others = run.dataset.channels.filter(
    (channel) =>
      channel !== thermometer &&
      !['counter', 'time', 'temperature'].includes(channel.quantity ?? ''),
  );
  const chosen = columns ? selectChannels(run.dataset, columns) : others;
  const celsius = blockMeans(inSi(thermometer));
  const { min, max } = moments(celsius);
  if (!(max - min >= LEAST_RANGE) || chosen.length === 0) {
    throw new InputError(
      'narrowRange',
      `The temperature changes by only ${formatShort(max - min, 2)}. Record a channel at rest from a cold start, over ${LEAST_RANGE} °C or more.`,
    );
  }
  const reference = Number(median(celsius).toFixed(1));
  const channels = chosen.map((channel) => {
    const pairs = pairsOf(
      celsius.map((value) => value - reference),
      blockMeans(inSi(channel)),
    );
    const { at, coefficients, standardErrors } = fitPolynomial(pairs, degree);
    const residuals = pairs.map(([x, y]) => y - at(x));
    // Neighbouring blocks share their drift, so there are fewer independent ones than it seems.
    const follows = Math.min(
      0.95,
      Math.max(0, fitLine(residuals.slice(1), residuals.slice(0, -1)).correlation || 0),
    );
    const errors = standardErrors.map((error) => error * Math.sqrt((1 + follows) / (1 - follows)));
    const figures = {
      name: channel.name,
      unit: toSi(channel).unit,
      bias: coefficients[0],
      slope: coefficients[1],
      coefficients,
      standardErrors: errors,
      residual: Math.sqrt(squares(residuals) / residuals.length),
    };
    return { channel, pairs, at, figures, significant: Math.abs(coefficients[1]) > 3 * errors[1] };
  });
  const steady = channels
    .filter(({ significant }) => !significant)
    .map(({ channel }) => channel.name);
  const problems =
    steady.length > 0
      ? [
          warning(
            'noDependence',
            `No dependence on temperature stands out in ${formatList(steady)}, so no correction is stored for ${steady.length > 1 ? 'them' : 'it'}.`,
          ),
        ]
      : [];
  const heat = { label: 'Temperature', unit: toSi(thermometer).unit };
  return {
    figures: {
      reference,
      range: [min, max],
      channels: channels.map(({ figures, significant }) => ({ ...figures, significant })),
    },
    facts: [
      ['Range', `${formatNumber(min)} to ${formatNumber(max)} ${formatUnit(heat.unit)}`],
      ['Reference', `${reference} ${formatUnit(heat.unit)}`],
    ],
    tables: [
      [
        ['Channel', 'Bias at the reference', 'For each degree, ± 1σ', 'RMS residual', 'Unit'],
        ...channels.map(({ channel, figures: { name, bias, slope, standardErrors, residual } }) => {
          const { of, size, unit } = stated(channel);
          return [
            name,
            formatNumber(of(bias), 5),
            `${formatNumber(size(slope))} ± ${formatNumber(size(standardErrors[1]), 2)}`,
            formatNumber(size(residual), 2),
            formatUnit(unit),
          ];
        }),
      ],
    ],
    plots: channels.map(({ channel, pairs, at }) => {
      const shown = stated(channel);
      return scatterPlot(`Bias of ${channel.name}`, heat, axisOf(shown), [
        {
          label: 'Block means',
          colour: 0,
          points: pairs.map(([x, y]) => [x + reference, shown.of(y)]),
        },
        {
          label: 'Fit',
          colour: 'ink',
          style: 'line',
          points: curvePoints(min, max, (x) => shown.of(at(x - reference))),
        },
      ]);
    }),
    stored: {
      calibrations: channels
        .filter(({ significant }) => significant)
        .map(({ figures: { name, unit, coefficients, standardErrors, residual } }) => ({
          correction: {
            kind: 'thermal',
            channels: [name],
            rawUnit: unit,
            temperature: thermometer.name,
            reference,
            coefficients: coefficients.slice(1),
            range: [min, max],
          },
          residual,
          standardErrors: standardErrors.slice(1),
          origin: originOf(given, `a polynomial of degree ${degree} in temperature`, []),
        })),
    },
    problems,
  };
}
