import { gaussianSource } from '#shared/base/numerics/gaussian';
import type { SimulatedDevice } from './device';

/** Ω and degrees. It is flat below about `knee`, and lags its bend by `timeConstantS`. */
export const SIMULATED_FLEX = {
  flat: 11_000,
  gain: 70,
  knee: 18,
  slack: 0.4,
  timeConstantS: 0.012,
  supply: 5,
  fixed: 10_000,
};

const RATE_HZ = 250;
const SUB_STEPS = 8;
const SWEEP = { centre: 60, amplitude: 10, stepS: 6, frequencies: 7 };
/** As on a real rig, the true frequency is a little under the set one. */
const CLOCK_ERROR = 0.98;

/** It follows its programme until it is sent `angle DEGREES` or `sine HERTZ`. */
export function flexRig(seed: number, programme: 'steps' | 'sweep'): SimulatedDevice {
  const { flat, gain, knee, slack, timeConstantS, supply, fixed } = SIMULATED_FLEX;
  const gaussian = gaussianSource(seed);
  let order: { angle: number } | { hertz: number } | null = null;
  let bend = programme === 'sweep' ? SWEEP.centre : 0;
  let [sample, phase, felt] = [0, 0, bend];
  const programmed = (t: number): NonNullable<typeof order> =>
    programme === 'sweep'
      ? { hertz: 1 + (Math.floor(t / SWEEP.stepS) % SWEEP.frequencies) }
      : { angle: 120 - 10 * Math.abs((Math.floor(t / 2) % 24) - 12) };
  return {
    header: 't (ms),angle (deg),voltage (V)\r\n',
    rateHz: RATE_HZ,
    command(line) {
      const [, word, number] = /^(angle|sine) (-?[\d.]+)/.exec(line) ?? [];
      if (Number.isFinite(Number(number)))
        order = word === 'angle' ? { angle: Number(number) } : { hertz: Number(number) };
    },
    next() {
      const now = order ?? programmed(sample / RATE_HZ);
      const dt = 1 / (RATE_HZ * SUB_STEPS);
      let angle = 0;
      for (let step = 0; step < SUB_STEPS; step++) {
        if ('hertz' in now) phase += 2 * Math.PI * CLOCK_ERROR * now.hertz * dt;
        angle = 'hertz' in now ? SWEEP.centre + SWEEP.amplitude * Math.sin(phase) : now.angle;
        // Friction holds it back at rest; swinging shakes that loose.
        const held = 'hertz' in now ? 0 : slack;
        bend = Math.min(angle + held, Math.max(angle - held, bend));
        felt += (bend - felt) * (1 - Math.exp(-dt / timeConstantS));
      }
      const resistance = flat + gain * 4 * Math.log1p(Math.exp((felt - knee) / 4));
      const voltage = (supply * resistance) / (resistance + fixed) + 0.0015 * gaussian();
      return `${(sample++ * 1000) / RATE_HZ},${angle.toFixed(2)},${voltage.toFixed(4)}\r\n`;
    },
  };
}
