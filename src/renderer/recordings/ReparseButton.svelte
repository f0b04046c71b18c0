<script lang="ts">
  import type { RecordingEntry } from '#shared/api/results';
  import { call } from '../api/client';
  import { Task } from '../api/task.svelte';
  import FormatFields from '../components/data/FormatFields.svelte';
  import PortSelect from '../components/data/PortSelect.svelte';
  import Modal from '../components/layout/Modal.svelte';
  import TaskStatus from '../components/problems/TaskStatus.svelte';
  import { browser } from '../state/browser.svelte';

  const { entry }: { entry: RecordingEntry } = $props();
  const task = new Task();
  let open = $state(false);
  let port = $state(0);
  const stored = $derived(JSON.stringify(entry.textOptions[port] ?? {}));
  let textOptions = $derived<RecordingEntry['textOptions'][number]>(JSON.parse(stored));

  async function parse(): Promise<void> {
    const { id } = entry;
    await task.run('Parsing', async (job) => {
      await call('recordings.reparse', { id, port, textOptions, job });
      open = false;
      void browser.show(id);
    });
  }
</script>

{#if entry.textOptions.length > 0 && entry.state !== 'recording'}
  <button onclick={() => ([open, port] = [true, 0])}>Parse again…</button>
{/if}

{#if open}
  <Modal title="Parse again" onclose={() => (open = false)}>
    <p class="muted small">
      Makes the samples anew from the raw bytes. Those stay as they are, so this can be redone.
    </p>
    <PortSelect
      count={entry.textOptions.length}
      value={port}
      onchange={(chosen) => (port = chosen)}
    />
    <div class="pair">
      <FormatFields options={textOptions} onchange={(next) => (textOptions = next)} />
    </div>
    <TaskStatus {task} />
    {#snippet actions()}
      <button onclick={() => (open = false)}>Close</button>
      <button class="primary" disabled={task.busy} onclick={parse}>Parse the raw bytes</button>
    {/snippet}
  </Modal>
{/if}
