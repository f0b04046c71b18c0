import { formatNumber, formatPercent, formatUnit } from '#shared/base/format';
import { median, moments } from '#shared/base/numerics/statistics';
import { wrap } from '#shared/base/numerics/wrap';
import type { PlotSpec } from '#shared/base/plot/plot-spec';
import { curvePoints, scatterPlot, type Scatter } from '#shared/base/plot/scatter-plot';
import { about, InputError } from '#shared/base/problems/input-error';
import { those, warning } from '#shared/base/problems/problem';
import { parseSize, type Size } from '#shared/base/units/parse-value';
import { RADIANS_PER_DEGREE } from '#shared/base/units/quantities';
import { inSi, toSi, type Channel } from '#shared/data/dataset/channel';
import { requireTime } from '#shared/data/dataset/dataset';
import { applyCorrections } from '#shared/data/reading/apply-corrections';
import { responseFacts } from '#shared/profile/describe-results';
import { correctionsOf } from '#shared/profile/store-results';
import { channelOf, channelsOf, originOf, type Analysis, type Given, type Run } from '../analysis';
import type { OptionsOf } from '../requests';
import { chirpPoints } from './chirp';
import { fitResponse, type ResponseFit } from './fit-response';
import type { ResponsePoint } from './response-point';
import { steppedPoints } from './stepped';
import { findTones, presentSamples, type Samples } from './tones';

/** Below this coherence a point says more of the noise than of the sensor. */
const LEAST_COHERENCE = 0.8;
/** Within these of its response at rest, a sensor counts as instantaneous. */
const FLAT = { decibels: 0.5, degrees: 5 };
/** Above this share of the sample rate, the sampling shapes a chirp's response too. */
const FITTED_BAND = 0.2;
const NOTABLE_DISTORTION = 0.05;
const LEAST_ROWS = 32;

const decibels = (gain: number): number => 20 * Math.log10(gain);
const degrees = (phase: number | null): number | null =>
  phase === null ? null : phase / RADIANS_PER_DEGREE;

/** The output through the profile's static calibration, where that gives it the input's unit. */
function outputOf(run: Run, { profile }: Given, raw: Channel, input: Channel | null): Channel {
  const correction = correctionsOf(profile).findLast(
    (each) => 'output' in each && each.channels[0] === raw.name,
  );
  if (!correction || (input && raw.unit && toSi(input).unit === toSi(raw).unit)) return raw;
  const alone = { ...run.dataset, channels: [raw], columnNames: [], corrections: [] };
  return { ...(applyCorrections(alone, [correction]).channels.at(-1) ?? raw), name: raw.name };
}

/** A bare number is in the output's SI unit. */
const amplitudeOf = ({ amplitude = NaN }: OptionsOf<'bode'>): Size =>
  typeof amplitude === 'string' ? parseSize(amplitude) : { size: amplitude };

function pointsOf(
  run: Run,
  output: Channel,
  input: Channel | null,
  options: OptionsOf<'bode'>,
): { points: ResponsePoint[]; fitUpToHz: number } {
  const { timeS, rateHz } = requireTime(run.dataset);
  const samples = (channel: Channel): Samples => presentSamples(timeS, inSi(channel));
  const [y, u] = [samples(output), input && samples(input)];
  for (const [each, channel] of [
    [u, input],
    [y, output],
  ] as const) {
    if (each && !(each.t.length >= LEAST_ROWS && moments(each.values).std > 0)) {
      throw new InputError(
        'noExcitation',
        `"${channel?.name}" never changes, so there is no excitation. Drive the sensor with sines or a chirp, and check the columns.`,
      );
    }
  }
  const { tones, share } = findTones(u ?? y);
  if (u && (options.excitation ?? (share > 0.6 ? 'stepped' : 'chirp')) === 'chirp')
    return { points: chirpPoints(u, y), fitUpToHz: FITTED_BAND * rateHz };
  const sync = options.sync ? samples(channelOf(run, options.sync)) : null;
  return {
    points: steppedPoints(
      tones,
      y,
      u ? { input: u } : { amplitude: amplitudeOf(options).size, sync },
    ),
    fitUpToHz: Infinity,
  };
}

function unwrapped(points: ResponsePoint[]): ResponsePoint[] {
  let earlier = 0;
  return points.map((point) =>
    point.phase === null
      ? point
      : { ...point, phase: (earlier += wrap(point.phase - earlier, 2 * Math.PI)) },
  );
}

/** Between distant points the phase may fall by over half a turn, which only the model shows. */
function besideModel(points: ResponsePoint[], fit: ResponseFit): ResponsePoint[] {
  let earlier = 0;
  return points.map((point) => {
    if (point.phase === null) return point;
    const model = fit.at(point.frequencyHz).phase;
    earlier += wrap(point.phase - model - earlier, 2 * Math.PI);
    return { ...point, phase: model + earlier };
  });
}

function flatBand(fit: ResponseFit, top: number): number {
  const rest = fit.at(0);
  const flat = (frequencyHz: number): boolean => {
    const { gain, phase } = fit.at(frequencyHz);
    return (
      Math.abs(decibels(gain / rest.gain)) <= FLAT.decibels &&
      Math.abs(phase - rest.phase) <= FLAT.degrees * RADIANS_PER_DEGREE
    );
  };
  let frequencyHz = top * 1e-5;
  while (frequencyHz < top && flat(frequencyHz * 1.002)) frequencyHz *= 1.002;
  return Math.min(top, frequencyHz);
}

function plotsOf(points: ResponsePoint[], fit: ResponseFit, flatBandHz: number): PlotSpec[] {
  const [from, to] = [points[0].frequencyHz / 1.2, points[points.length - 1].frequencyHz * 1.2];
  const x = { label: 'Frequency', unit: 'Hz', log: true };
  const measured = (
    of: (point: ResponsePoint) => number | null,
    label = 'Measured',
    colour = 0,
  ): Scatter => ({ label, colour, points: points.map((point) => [point.frequencyHz, of(point)]) });
  const model = (of: (at: { gain: number; phase: number }) => number): Scatter => ({
    label: `Order ${fit.order}`,
    colour: 'ink',
    style: 'line',
    points: curvePoints(Math.log(from), Math.log(to), (log) => of(fit.at(Math.exp(log)))).map(
      ([log, value]) => [Math.exp(log), value],
    ),
  });
  const phased = points.find(({ phase }) => phase !== null);
  const turns = phased
    ? 2 *
      Math.PI *
      Math.round(((phased.phase ?? 0) - fit.at(phased.frequencyHz).phase) / (2 * Math.PI))
    : 0;
  const shades =
    flatBandHz > from ? [{ range: [from, flatBandHz] as [number, number], label: 'flat' }] : [];
  const gain = scatterPlot('Gain', x, { label: 'Gain', unit: 'dB' }, [
    measured((point) => decibels(point.gain)),
    model((at) => decibels(at.gain)),
  ]);
  const phase = scatterPlot('Phase', x, { label: 'Phase', unit: 'deg' }, [
    measured((point) => degrees(point.phase)),
    model((at) => (at.phase + turns) / RADIANS_PER_DEGREE),
  ]);
  const quality = [
    measured(({ coherence }) => coherence, 'Coherence'),
    ...(points[0].distortion === null
      ? []
      : [measured(({ distortion }) => distortion, 'Harmonic distortion', 1)]),
  ];
  return [
    { ...gain, shades },
    ...(phased ? [{ ...phase, shades }] : []),
    scatterPlot(
      'Quality',
      { ...x, range: [from, to] },
      { label: 'Share', unit: null, range: [0, 1] },
      quality,
    ),
  ];
}

export function frequencyResponse(given: Given, options: OptionsOf<'bode'>): Analysis {
  if (!options.input && !options.amplitude)
    throw new InputError('noInput', 'Nothing says what drove the sensor.', [
      { set: 'input' },
      { set: 'amplitude' },
    ]);
  const inputs = options.input ? channelsOf(given.runs, options.input) : [];
  const outputs = channelsOf(given.runs, options.output);
  const measured = given.runs.map((run, i) => {
    const input = inputs.at(i) ?? null;
    const output = outputOf(run, given, outputs[i], input);
    return {
      input,
      output,
      ...about(run.origin.name, () => pointsOf(run, output, input, options)),
    };
  });
  const all = measured.flatMap((each) => each.points);
  const coherent = all
    .filter(({ coherence, error }) => coherence >= LEAST_COHERENCE && error < 0.2)
    .sort((a, b) => a.frequencyHz - b.frequencyHz);
  // Among many bands of noise, a few agree by chance.
  if (coherent.length === 0 || coherent.length < all.length / 5) {
    throw new InputError(
      'noExcitation',
      'No excitation was found that the output follows. Drive the sensor with at least four cycles of each sine, or with a chirp, well above its noise.',
    );
  }
  const joined = unwrapped(coherent);
  const limit = Math.max(...measured.map(({ fitUpToHz }) => fitUpToHz));
  const low = joined.filter(({ frequencyHz }) => frequencyHz <= limit);
  const fitted = low.length >= 3 ? low : joined;
  // A held input changes the gain by up to (π·f/rate)²/6, which must not pass for the sensor's doing.
  const sampling = (frequencyHz: number): number =>
    ((Math.PI * FITTED_BAND * frequencyHz) / limit) ** 2 / 6;
  const fit = fitResponse(
    fitted.map((point) => ({
      ...point,
      error: Math.hypot(point.error, sampling(point.frequencyHz)),
    })),
  );
  const points = limit < Infinity ? joined : besideModel(joined, fit);
  const flatBandHz = flatBand(fit, fitted[fitted.length - 1].frequencyHz);
  const [{ input, output }] = measured;
  const [inputUnit, outputUnit] = [
    input ? toSi(input).unit : (amplitudeOf(options).unit ?? toSi(output).unit),
    toSi(output).unit,
  ];
  const distortion = median(points.map((point) => point.distortion ?? 0));
  const problems = those([
    inputUnit !== outputUnit &&
      warning(
        'gainUnit',
        `The gain is in ${formatUnit(outputUnit) || "the output's units"} for each ${formatUnit(inputUnit) || "of the input's"}. A profile with this sensor's static calibration makes it a plain ratio.`,
        [{ set: 'profile' }],
      ),
    !input &&
      !amplitudeOf(options).unit &&
      output.unit !== outputUnit &&
      warning(
        'unit',
        `The amplitude has no unit, so it counts as ${formatUnit(outputUnit)}. It may be in ${formatUnit(output.unit)}.`,
        [{ set: 'amplitude', value: `${amplitudeOf(options).size}${output.unit ?? ''}` }],
      ),
    coherent.length < all.length &&
      warning(
        'incoherent',
        `${all.length - coherent.length} of ${all.length} frequencies were left out, since the output does not follow the input there.`,
      ),
    ...measured.flatMap((each, i) =>
      each.points.length === 0
        ? warning(
            'runsLeftOut',
            `${given.runs[i].origin.name} has no excitation, and was left out.`,
          )
        : [],
    ),
    fit.delayS === null &&
      warning('noPhase', "Only the gain is known, since nothing gives the input's timing .", [
        { set: 'sync' },
      ]),
    points.length < 3 &&
      warning(
        'fewFrequencies',
        'So few frequencies cannot tell the order. Measure at four or more.',
      ),
    fit.misfits &&
      fit.miss > 0.02 &&
      warning(
        'misfit',
        `No model of order 2 or less describes this response: the best misses the gain by ${formatPercent(fit.miss)}.`,
      ),
    distortion > NOTABLE_DISTORTION &&
      warning(
        'distortion',
        `The output has ${formatPercent(distortion)} of harmonics, so the sensor is not linear at this amplitude.`,
      ),
  ]);

  const { order, gain, timeConstantS, naturalFrequencyHz, damping, delayS } = fit;
  const intervals = { gain, timeConstantS, naturalFrequencyHz, damping, delayS };
  const excitation = points[0].distortion === null ? 'chirp' : 'stepped';
  const response = {
    channel: output.name,
    order,
    ...intervals,
    flatBandHz,
    origin: originOf(given, excitation === 'chirp' ? 'a chirp' : 'stepped sines', problems),
  };
  const rows = points.map((point) => [
    formatNumber(point.frequencyHz, 4),
    decibels(point.gain).toFixed(2),
    degrees(point.phase)?.toFixed(1) ?? '–',
    point.coherence.toFixed(3),
    formatPercent(point.distortion ?? NaN),
  ]);
  return {
    figures: {
      frequencyHz: points.map(({ frequencyHz }) => frequencyHz),
      gainDb: points.map((point) => decibels(point.gain)),
      phaseDeg: points.map(({ phase }) => degrees(phase)),
      coherence: points.map(({ coherence }) => coherence),
      distortion: points.map((point) => point.distortion),
      fit: {
        order,
        ...Object.fromEntries(
          Object.entries(intervals).map(([key, estimate]) => [key, estimate?.value ?? null]),
        ),
        intervals,
      },
      flatBandHz,
      excitation,
      inputUnit,
      outputUnit,
    },
    facts: [
      ...responseFacts(response),
      ['Flat means', `within ${FLAT.decibels} dB and ${FLAT.degrees}°`],
    ],
    tables:
      excitation === 'stepped'
        ? [[['Frequency (Hz)', 'Gain (dB)', 'Phase (deg)', 'Coherence', 'Distortion'], ...rows]]
        : [],
    plots: plotsOf(points, fit, flatBandHz),
    stored: { responses: [response] },
    problems,
  };
}
