import { parentPort } from 'node:worker_threads';
import { allanVariance } from '#shared/analysis/noise/allan/allan-variance';

parentPort?.on('message', ([series, sizes]: Parameters<typeof allanVariance>) =>
  parentPort?.postMessage(allanVariance(series, sizes)),
);
