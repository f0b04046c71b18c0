<!-- What can be done only while a recording runs. -->
<script lang="ts">
  import Flag from '@lucide/svelte/icons/flag';
  import type { RecorderStatus } from '#shared/api/results';
  import { call } from '../api/client';
  import { Task } from '../api/task.svelte';
  import Problems from '../components/problems/Problems.svelte';
  import ThingSpeakDialog from '../recordings/ThingSpeakDialog.svelte';

  const { status }: { status: RecorderStatus } = $props();
  const task = new Task();
  let label = $state('');
  let thingSpeakOpen = $state(false);

  async function mark(): Promise<void> {
    await task.run('Marking', () => call('recorder.mark', { label: label.trim() || undefined }));
    if (!task.error) label = '';
  }
</script>

<form onsubmit={(event) => (event.preventDefault(), mark())}>
  <label>
    Marker <input placeholder="Marker {status.markers + 1}" maxlength="200" bind:value={label} />
  </label>
  <button><Flag />Mark</button>
</form>
{#if task.error}<Problems problems={[task.error]} />{/if}
<button onclick={() => (thingSpeakOpen = true)}>Push to ThingSpeak…</button>
{#if thingSpeakOpen}<ThingSpeakDialog
    running={status}
    onclose={() => (thingSpeakOpen = false)}
  />{/if}

<style>
  form {
    display: grid;
    grid-template-columns: 1fr auto;
    gap: 6px;
    align-items: end;
  }
</style>
