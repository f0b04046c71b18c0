/** The errors of a simulated system's sensors. */
import { noiseSource } from '#shared/analysis/noise/noise-source';
import type { Sampled, State, System } from '../system/system';

type Source = () => number;

/** Whether a state stands for the bias of a sensor, as one does whose noise is bound to its K. */
const isBiasOf = ({ sensor }: State, signal?: string): boolean =>
  sensor?.term === 'randomWalk' && (signal === undefined || sensor.signal === signal);

/**
 * One error for each sample. A sensor that is bound to the profile has its white, flicker and
 * random-walk noise, without the model's allowance; the last two go to its bias state if it has one.
 */
export function sensorError(
  { noise, bias = 0, rateHz, sensor }: Sampled,
  { states }: System,
  gaussian: Source,
): Source {
  const offset = bias > 0 ? bias * gaussian() : 0;
  if (sensor?.term !== 'white') return () => offset + noise * gaussian();
  const { terms, signal } = sensor;
  const model = states.some((state) => isBiasOf(state, signal)) ? { white: terms.white } : terms;
  const source = noiseSource(model, 1 / rateHz, gaussian);
  return () => offset + source();
}

/** What flicker adds to a bias state in each step; null for any other state. */
export function biasFlicker(state: State, dt: number, gaussian: Source): Source | null {
  if (!isBiasOf(state)) return null;
  const flicker = noiseSource(
    { biasInstability: state.sensor?.terms.biasInstability },
    dt,
    gaussian,
  );
  let earlier = flicker();
  return () => -earlier + (earlier = flicker());
}
