/** The stop-time method: a first-order drive counts as stopped after five time constants. */
import { fitLine, moments } from '#shared/base/numerics/statistics';
import type { Attempt } from './attempts';

export const TIME_CONSTANTS_TO_STOP = 5;

export interface AttemptFigures {
  name: string;
  /** Over the second half of the powered time: from the encoder, and from the distance sensor as a check. */
  topSpeed: number | null;
  speedByDistance: number | null;
  stopTimeS: number | null;
}

/** A speed under this share of the top one is a standstill. */
const STOPPED = 0.01;

export function attemptFigures({ name, changes, samples, stopTimeS }: Attempt): AttemptFigures {
  const present = (value: number): number | null => (Number.isFinite(value) ? value : null);
  const cut = changes.findIndex(({ input }) => input === 0);
  const [onS, offS] = [
    changes[cut < 0 ? changes.length - 1 : cut - 1]?.timeS,
    changes[cut]?.timeS ?? samples[samples.length - 1].timeS,
  ];
  const steady = samples.filter(({ timeS }) => timeS > (onS + offS) / 2 && timeS <= offS);
  const topSpeed = moments(steady.map(({ speed }) => speed)).mean;
  const coasting = samples.filter(
    ({ timeS }) => cut >= 0 && timeS > offS && timeS <= (changes[cut + 1]?.timeS ?? Infinity),
  );
  const stopped = coasting.find(({ speed }) => Math.abs(speed) <= STOPPED * Math.abs(topSpeed));
  return {
    name,
    topSpeed: present(topSpeed),
    speedByDistance: present(
      Math.abs(
        fitLine(
          steady.map(({ timeS }) => timeS),
          steady.map(({ distance }) => distance),
        ).slope,
      ),
    ),
    stopTimeS: stopTimeS ?? (stopped && stopped.fromS > offS ? stopped.fromS - offS : null),
  };
}
