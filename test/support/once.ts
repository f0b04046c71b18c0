import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inject, vi } from 'vitest';

/** Makes something dear once in a run, for every worker. `make` gets a folder, and gives JSON. */
export async function once(name, make) {
  const folder = join(inject('sharedFolder'), name);
  const done = `${folder}.json`;
  // It gives the path only to the worker that made the folder.
  if (mkdirSync(folder, { recursive: true })) {
    const outcome = await make(folder).then(
      (value) => ({ value }),
      ({ stack }) => ({ stack }),
    );
    writeFileSync(`${done}.part`, JSON.stringify(outcome));
    renameSync(`${done}.part`, done);
  }
  await vi.waitUntil(() => existsSync(done), { timeout: 170_000, interval: 100 });
  const { value, stack } = JSON.parse(readFileSync(done, 'utf8'));
  if (stack) throw new Error(stack);
  return value;
}
