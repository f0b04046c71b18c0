import { call } from '../api/client';
import { Task } from '../api/task.svelte';
import { library } from '../state/library.svelte';

export const exampleTask = new Task();

/** Adds hours of a simulated sensor to the library, and returns the recording's id. */
export function addExample(task = exampleTask): Promise<string | undefined> {
  return task.run('Simulating', async (job) => {
    const { id } = await call('import.example', { job });
    await library.refresh();
    return id;
  });
}
