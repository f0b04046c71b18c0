import type { DeviceName } from '#shared/model/simulation/devices/device-names';
import { call } from '../api/client';
import { Task } from '../api/task.svelte';
import { library } from './library.svelte';

export const exampleTask = new Task();

/** Adds a recording of a simulated device to the library, and returns the recording's id. */
export function addExample(task = exampleTask, device?: DeviceName): Promise<string | undefined> {
  return task.run('Simulating', async (job) => {
    const { id } = await call('import.example', { device, job });
    await library.refresh();
    return id;
  });
}
