/** The response at each tone of a stepped sine. */
import { sum } from '#shared/base/numerics/statistics';
import type { ResponsePoint } from './response-point';
import { between, measureTone, risingTimes, type Phasor, type Samples, type Tone } from './tones';

/** What drove the sensor: a channel, or a stated amplitude with perhaps a channel of pulses. */
export type Reference = { input: Samples } | { amplitude: number; sync: Samples | null };

/** A coherence needs several looks, so a tone is cut into at most this many whole parts. */
const PARTS = 8;

/** |Σ H|² / (n·Σ|H|²) over the parts of the tone. */
function coherenceOf(output: Samples, input: Samples | null, tone: Tone): number {
  const count = Math.min(PARTS, tone.cycles);
  const cycles = Math.floor(tone.cycles / count);
  const ratios = Array.from({ length: count }, (_, k) => ({
    ...tone,
    cycles,
    fromS: tone.fromS + (k * cycles) / tone.frequencyHz,
  })).flatMap((part) => {
    const [y, u] = [
      measureTone(output, part, 1),
      input ? measureTone(input, part, 1) : { amplitude: 1, phase: 0 },
    ];
    return y && u ? [{ size: y.amplitude / u.amplitude, phase: y.phase - u.phase }] : [];
  });
  const along = (part: (angle: number) => number): number =>
    sum(ratios.map(({ size, phase }) => size * part(phase)));
  return (
    Math.min(
      1,
      (along(Math.cos) ** 2 + along(Math.sin) ** 2) /
        (ratios.length * sum(ratios.map(({ size }) => size * size))),
    ) || 0
  );
}

/**
 * The phase of a reference that has only pulses. One in each cycle marks where it rises through zero.
 * Many are a stepper's steps, densest at both zero crossings: the one nearer to the output's is taken.
 */
function syncPhase(sync: Samples, tone: Tone, output: Phasor): number | null {
  const pulses = between(sync, tone.fromS, tone.fromS + tone.cycles / tone.frequencyHz);
  const [low, high] = [Math.min, Math.max].map((pick) =>
    pulses.values.reduce((a, b) => pick(a, b), pulses.values[0]),
  );
  const edges = risingTimes(pulses, (low + high) / 2, (high - low) / 4);
  if (edges.length < tone.cycles - 1 || edges.length === 0) return null;
  const order = edges.length > 1.5 * tone.cycles ? 2 : 1;
  const angles = edges.map((time) => order * 2 * Math.PI * tone.frequencyHz * (time - tone.fromS));
  const [cosines, sines] = [Math.cos, Math.sin].map((part) => sum(angles.map(part)));
  if (Math.hypot(cosines, sines) < 0.1 * edges.length) return null;
  const phase = -Math.atan2(sines, cosines) / order;
  return order === 2 && Math.cos(output.phase - phase) < 0 ? phase + Math.PI : phase;
}

export function steppedPoints(
  tones: readonly Tone[],
  output: Samples,
  reference: Reference,
): ResponsePoint[] {
  const input = 'input' in reference ? reference.input : null;
  return tones.flatMap((tone): ResponsePoint[] => {
    const y = measureTone(output, tone);
    const u =
      'input' in reference
        ? measureTone(reference.input, tone)
        : y && {
            amplitude: reference.amplitude,
            error: 0,
            phase: reference.sync && syncPhase(reference.sync, tone, y),
          };
    if (!y || !u || !(y.amplitude > 0)) return [];
    return [
      {
        frequencyHz: tone.frequencyHz,
        gain: y.amplitude / u.amplitude,
        phase: u.phase === null ? null : y.phase - u.phase,
        error: Math.hypot(y.error / y.amplitude, u.error / u.amplitude),
        coherence: coherenceOf(output, input, tone),
        distortion: y.distortion,
      },
    ];
  });
}
