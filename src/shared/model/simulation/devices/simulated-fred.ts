import { randomSource, type Random } from '#shared/base/numerics/gaussian';
import { FULL_PWM, RUN_STATUS } from '#shared/data/devices/fred/fred-columns';
import type { SimulatedDevice } from './device';

/** cm and s. */
export const SIMULATED_FRED = {
  timeConstantS: 0.123,
  topSpeed: 71.471,
  perPulse: (Math.PI * 6.5) / 20,
  periodS: 0.1,
};

const { timeConstantS, topSpeed, perPulse, periodS } = SIMULATED_FRED;
const POWERED_PERIODS = 15;
const PERIODS_BETWEEN_RUNS = 30;
const TARGETS = [10, 120, 40, 160];

/** The robot, with an encoder that counts whole slots and a ranger with 0.3 cm of noise. */
function robot(
  { uniform, gaussian }: Random,
  start: number,
): (pwm: number) => { distance: number; pulses: number } {
  let [position, speed] = [start, 0];
  const slotAt = uniform();
  const slots = (): number => Math.floor(position / perPulse + slotAt);
  return (pwm) => {
    const [before, steady, decay] = [
      slots(),
      (topSpeed * pwm) / FULL_PWM,
      Math.exp(-periodS / timeConstantS),
    ];
    position += steady * periodS + (speed - steady) * timeConstantS * (1 - decay);
    speed = steady + (speed - steady) * decay;
    return { distance: position + 0.3 * gaussian(), pulses: (slots() - before) / periodS };
  };
}

const message = (title: string, lines: string[]): string =>
  [`BDT 1.0 ${title}`, ...lines, ''].join('\r\n');

/** One attempt: full power, and then coasting until a window passes with no pulse. */
function attempt(random: Random): string {
  const step = robot(random, 200);
  const lines: string[] = [];
  for (let period = 1, stopped = false; !stopped; period++) {
    const { distance, pulses } = step(period <= POWERED_PERIODS ? -FULL_PWM : 0);
    stopped = period > POWERED_PERIODS && pulses === 0;
    const status = stopped
      ? RUN_STATUS.stop
      : RUN_STATUS[period < POWERED_PERIODS ? 'input max' : 'input 0'];
    const ms = (periods: number): number => Math.round(1000 * periods * periodS);
    lines.push(
      `Status:${status}`,
      `Current_Time:${ms(period)}`,
      `Distance_US:${distance.toFixed(2)}`,
      `Speed_OPT:${Math.abs(pulses * perPulse).toFixed(2)}`,
    );
    if (stopped) lines.push(`Stop_Time:${ms(period - POWERED_PERIODS)}`);
  }
  return message('PARAMS', lines);
}

export function fredRuns(seed: number): SimulatedDevice {
  const random = randomSource(seed);
  let period = 0;
  return {
    header: '',
    rateHz: 1 / periodS,
    next: () => (period++ % PERIODS_BETWEEN_RUNS === 0 ? attempt(random) : ''),
  };
}

/** It steers by its raw readings, which it also reports as its state. */
export function fredDriving(seed: number): SimulatedDevice {
  const step = robot(randomSource(seed), 200);
  let [period, pwm, arrived] = [0, 0, false];
  return {
    header: '',
    rateHz: 1 / periodS,
    next() {
      const target = TARGETS[Math.floor(period / 100) % TARGETS.length];
      const fresh = period++ % 100 === 0;
      const { distance, pulses } = step(pwm);
      const gap = target - distance;
      arrived = (arrived && !fresh) || Math.abs(gap) < 3.4;
      pwm = arrived ? 0 : Math.sign(gap) * (Math.abs(gap) > 21 ? 150 : 70);
      const [range, rate, speed] = [distance, pulses, pulses * perPulse].map((value) =>
        value.toFixed(2),
      );
      const data = message('DATA', [
        `Input:${pwm}`,
        `Measures:${range},${rate}`,
        `State:${range},${speed}`,
        'Status:3',
      ]);
      return (fresh ? message('INFO', [`Custom distance:${target}`]) : '') + data;
    },
  };
}
