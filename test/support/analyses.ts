import { analyse } from '#shared/analysis/analyse';
import { DEVICES } from '#shared/model/simulation/devices/device-names';
import { SIMULATORS } from '#shared/model/simulation/devices/devices';
import { range, read } from './tables';

const runOf = (dataset) => ({ dataset, origin: { name: 'test' } });

/** An analysis of one dataset or several, with its figures at the top. */
export function analysed(datasets, method, options = {}, { still, profile } = {}) {
  const given = {
    runs: [datasets].flat().map(runOf),
    still: still && runOf(still),
    profile,
    date: '2026-01-01',
  };
  const analysis = analyse(given, { method, ...options });
  return { ...analysis, ...analysis.figures };
}

/** What a simulated device prints. */
export function deviceText(name, seed = 1, seconds = DEVICES[name].exampleS) {
  const { header, rateHz, next } = SIMULATORS[name](seed);
  return header + range(seconds * rateHz, next).join('');
}

export const deviceData = (...args) => read(deviceText(...args));
