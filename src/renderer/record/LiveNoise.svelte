<!-- The Allan curves of all that has been recorded so far. -->
<script lang="ts">
  import { onMount } from 'svelte';
  import type { RecorderStatus } from '#shared/api/results';
  import { formatDuration } from '#shared/base/format';
  import { QUANTITIES } from '#shared/base/units/quantities';
  import { describeWalk } from '#shared/live/describe-walk';
  import { call } from '../api/client';
  import { Task } from '../api/task.svelte';
  import PortSelect from '../components/data/PortSelect.svelte';
  import Empty from '../components/layout/Empty.svelte';
  import NoiseTable from '../components/layout/NoiseTable.svelte';
  import Notice from '../components/problems/Notice.svelte';
  import Problems from '../components/problems/Problems.svelte';
  import TaskStatus from '../components/problems/TaskStatus.svelte';
  import { curvesPlot } from '../noise/noise-plots';
  import Plot from '../plot/Plot.svelte';
  import { live } from '../state/live.svelte';
  import { readingAppliers, recordingsOf, type Mending } from '../state/remedies';

  const { status }: { status: RecorderStatus } = $props();
  const task = new Task();
  const { result, refusal, port } = $derived(
    live.of('noise') ?? { result: null, refusal: null, port: 0 },
  );
  const plots = $derived(
    [...new Set(result?.channels.map(({ unit }) => unit))].map((unit) => {
      const channels = result?.channels.filter((channel) => channel.unit === unit) ?? [];
      const [{ quantity }] = channels;
      const title = `Allan deviation${quantity ? ` of ${QUANTITIES[quantity].label.toLowerCase()}` : ''}`;
      return curvesPlot(
        title,
        channels.map((channel) => [channel.name, channel]),
      );
    }),
  );

  function start(chosen: number): void {
    void task.run('Starting', () => call('live.noise', { id: status.id, port: chosen }));
  }

  const mending: Mending = {
    appliers: (problem) => readingAppliers(recordingsOf(problem, [status.id])),
    again: () => start(port),
  };

  onMount(() => {
    if (!live.of('noise')) start(0);
  });
</script>

<PortSelect count={status.ports.length} value={port} onchange={start} />
<TaskStatus {task} {mending} />
{#if refusal}
  <Problems problems={[refusal]} {mending} />
  <div><button onclick={() => start(port)}>Try again</button></div>
{:else if result && plots.length > 0}
  <Notice
    level="note"
    text="After {formatDuration(Math.floor(result.durationS))}: {describeWalk(result)}"
  />
  <div>
    {#each plots as spec, index (index)}<Plot {spec} />{/each}
  </div>
  <NoiseTable rows={result.channels.map(({ name, unit, noise }) => ({ name, unit, ...noise }))} />
  <Problems problems={result.problems} {mending} />
{:else}
  <Empty
    title="The curve is on its way"
    text="It needs 100 samples of a channel that varies, and grows from there. Leave the sensor at rest."
  />
{/if}

<style>
  div {
    display: contents;
    --least-height: 210px;
  }
</style>
