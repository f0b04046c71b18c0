<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import { SAVE_FORMATS, SAVE_LABELS, type SaveFormat } from '#shared/data/dataset/save-formats';
  import type { Span } from '#shared/data/meaning/settings';
  import { call, saveStaged } from '../api/client';
  import { Task } from '../api/task.svelte';
  import Select from '../components/controls/Select.svelte';
  import Modal from '../components/layout/Modal.svelte';
  import TaskStatus from '../components/problems/TaskStatus.svelte';
  import { browser } from '../state/browser.svelte';

  const { id, span, columns }: { id: string; span: Span; columns?: string[] } = $props();
  const task = new Task();
  let open = $state(false);
  const ofFred = $derived(['pwm', 'distance', 'pulses'].every((name) => columns?.includes(name)));
  const formats = $derived(SAVE_FORMATS.filter((each) => ofFred || each !== 'fred'));
  let format = $derived<SaveFormat>(formats[0]);

  async function save(): Promise<void> {
    await task.run('Writing', async (job) => {
      await saveStaged(await call('recordings.export', { id, span, format, job }));
      open = false;
    });
  }
</script>

<button disabled={!columns} onclick={() => (open = true)}><Download />Save as…</button>

{#if open}
  <Modal title="Save the samples" onclose={() => (open = false)}>
    <Select
      label="Format"
      options={formats.map((each) => [each, SAVE_LABELS[each]] as const)}
      value={format}
      onchange={(chosen) => (format = chosen)}
    />
    <p class="muted small">
      {span.fromS === undefined && span.toS === undefined
        ? 'The whole recording'
        : 'The selected span'} is saved, with its names, units and calibrations.
    </p>
    <TaskStatus
      {task}
      mending={{
        appliers: browser.mending.appliers,
        again: () => Promise.all([browser.show(id), save()]),
      }}
    />
    {#snippet actions()}
      <button onclick={() => (open = false)}>Close</button>
      <button class="primary" disabled={task.busy} onclick={save}>Save the file</button>
    {/snippet}
  </Modal>
{/if}
