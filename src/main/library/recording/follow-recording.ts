import { setTimeout } from 'node:timers/promises';
import { sum } from '#shared/base/numerics/statistics';
import { InputError } from '#shared/base/problems/input-error';
import type { Dataset } from '#shared/data/dataset/dataset';
import { portHeaders, timeOfPort } from '#shared/data/joining/join-ports';
import { carrySettings } from '#shared/data/meaning/carry-settings';
import type { ReadSettings } from '#shared/data/meaning/settings';
import type { Manifest } from '#shared/data/recording-manifest';
import { GrowingDataset } from '#shared/live/growing-dataset';
import { portFolders, readManifest, seemsRunning } from './recording-files';
import { storedRows } from './stored-rows';

export interface Followed {
  folder: string;
  /** From 0. */
  port?: number;
}

/** `again`: the rows so far are to be read differently, and will all come again. */
export type Arrival = Dataset | 'caught up' | 'again';

const POLL_MS = 200;
/** After a sleep, a recorder needs a moment to show that it still runs. */
const POLLS_TO_GIVE_UP = 10;

function readPort({ folder, port = 0 }: Followed): {
  own: string;
  manifest: Manifest;
  settings: ReadSettings;
} {
  const folders = portFolders(folder);
  if (!folders[port]) throw new InputError('notFound', `The recording has no port ${port + 1}.`);
  const manifests = folders.map(readManifest);
  const [{ settings }, manifest, own] = [manifests[0], manifests[port], folders[port]];
  if (folders.length === 1) return { own, manifest, settings };
  const sources = manifests.map(({ source }) => source);
  const headers = portHeaders(sources);
  const widths = sources.map((source) => source?.columns.length ?? 0);
  const start = 1 + sum(widths.slice(0, port));
  const carried = carrySettings(settings, headers, headers.slice(start, start + widths[port]));
  return {
    own,
    manifest,
    settings: { ...carried, rateHz: undefined, time: timeOfPort(sources, port, settings.time) },
  };
}

/**
 * One port's rows from the first on, until the recording is closed or its recorder has died. They are read from the disk,
 * so nothing that is done with them can hold up the recorder.
 */
export async function* followRecording(followed: Followed): AsyncGenerator<Arrival> {
  const keyOf = ({ manifest, settings }: ReturnType<typeof readPort>): string =>
    JSON.stringify([settings, manifest.source?.columns, manifest.source?.description]);
  for (
    let key = '', lifeless = 0, dataset = new GrowingDataset(), ends: number[] = [];
    ;
    await setTimeout(POLL_MS)
  ) {
    const port = readPort(followed);
    const {
      own,
      settings,
      manifest: { source, parts },
    } = port;
    lifeless = seemsRunning(own) ? 0 : lifeless + 1;
    const closed = port.manifest.closed || lifeless > POLLS_TO_GIVE_UP;
    if (key !== keyOf(port)) {
      if (key) yield 'again';
      [key, dataset, ends] = [keyOf(port), new GrowingDataset(), []];
    }
    if (!source && closed)
      throw new InputError(
        'noRows',
        `No rows came from port ${(followed.port ?? 0) + 1} of the recording.`,
      );
    if (!source) continue;
    for (const [index, part] of parts.entries()) {
      for (const { values, arrivalS, damagedLines, end } of storedRows(
        own,
        part,
        source,
        ends[index],
      )) {
        const rows = damagedLines.length;
        const damage: [number, number][] = [];
        damagedLines.forEach((lines, row) => lines > 0 && damage.push([row, lines]));
        const columns = values.map((column) => column ?? new Float64Array(rows).fill(NaN));
        dataset.add({ rows, values: columns, arrivalS, damage });
        ends[index] = end;
        // An outage is noted before the rows that follow it are written, but may be newer than `source`.
        const { reconnectsS } = readManifest(own).source ?? {};
        const ready = dataset.take({ ...source, reconnectsS }, settings, false);
        if (ready) yield ready;
      }
    }
    const rest = closed && dataset.take(source, settings, true);
    if (rest) yield rest;
    if (closed) return;
    yield 'caught up';
  }
}
