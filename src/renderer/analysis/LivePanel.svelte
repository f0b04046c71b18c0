<!-- Records a device, and guides the user through what the analysis needs of it. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { formatCount, formatDuration } from '#shared/base/format';
  import { call } from '../api/client';
  import { Task } from '../api/task.svelte';
  import Problems from '../components/problems/Problems.svelte';
  import TaskStatus from '../components/problems/TaskStatus.svelte';
  import DeviceFields, { DeviceChoice } from '../record/DeviceFields.svelte';
  import { library } from '../state/library.svelte';
  import { recorder } from '../state/recorder.svelte';
  import PointCapture from './PointCapture.svelte';
  import SweepGuide from './SweepGuide.svelte';
  import type { Workbench } from './workbench.svelte';

  /** How often the analysis is tried on what has been recorded so far. */
  const REFIT_MS = 2500;

  const { bench }: { bench: Workbench } = $props();
  const form = untrack(() => bench.form);
  const choice = Object.assign(new DeviceChoice(), { simulated: form.device });
  const task = new Task();
  const status = $derived(recorder.running ? recorder.status : null);
  const id = $derived(status?.id);

  async function start(): Promise<void> {
    await task.run('Opening', async () => {
      const name = `${choice.label(form.title)} ${library.recordings.length + 1}`;
      recorder.status = await call('recorder.start', {
        ports: [choice.port],
        name,
        durationS: null,
      });
      if (choice.source === 'Simulated') bench.change(form.preset ?? {});
    });
  }

  async function refit(recording: string): Promise<void> {
    await library.refresh();
    if (bench.chosen.join() !== recording || bench.columns.length === 0)
      await bench.choose([recording]);
    await bench.run();
  }

  async function stop(): Promise<void> {
    const stopped = await task.run('Stopping', () => call('recorder.stop', {}));
    if (stopped && !form.table) await refit(stopped.id);
  }

  $effect(() => {
    const recording = id;
    if (!recording || form.table) return undefined;
    const timer = setInterval(
      () => !bench.task.busy && recorder.status?.rows && refit(recording),
      REFIT_MS,
    );
    return () => clearInterval(timer);
  });
</script>

<section class="card stack" aria-label="Live capture">
  <p>{form.guidance}</p>
  {#if status}
    <div class="row">
      <span class="grow muted" role="status">
        Recording {status.name}: {formatDuration(Math.floor(status.elapsedS))}, {formatCount(
          status.rows,
          'row',
        )}
      </span>
      <button onclick={stop}>Stop</button>
    </div>
    <Problems problems={status.problems} />
    {#if form.table}
      <PointCapture {bench} {status} />
    {:else if form.method === 'bode'}
      <SweepGuide simulated={status.capture.kind === 'simulated'} onfinish={stop} />
    {/if}
  {:else}
    <div class="stack device">
      <DeviceFields {choice} offered={[form.device]} />
      <button disabled={task.busy} onclick={start}>Start the device</button>
    </div>
  {/if}
  <TaskStatus {task} />
</section>

<style>
  section {
    flex: none;
  }

  .device {
    max-width: 320px;
  }
</style>
