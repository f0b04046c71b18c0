<!-- Saves columns of results as a file, or as a recording that other views can use. -->
<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import type { Saved } from '#shared/api/estimate-results';
  import { saveStaged } from '../../api/client';
  import { Task } from '../../api/task.svelte';
  import TaskStatus from '../../components/problems/TaskStatus.svelte';
  import { browser } from '../../state/browser.svelte';
  import { library } from '../../state/library.svelte';

  interface Props {
    what: string;
    quiet?: boolean;
    primary?: boolean;
    save: (as: 'csv' | 'recording', job: string) => Promise<Saved>;
  }

  const { what, quiet = false, primary = false, save }: Props = $props();
  const task = new Task();

  function start(as: 'csv' | 'recording'): void {
    void task.run('Saving', async (job) => {
      const saved = await save(as, job);
      if ('file' in saved) return saveStaged(saved.file);
      await library.refresh();
      void browser.show(saved.recording);
    });
  }
</script>

<TaskStatus {task} />
<div class="row">
  <button
    class:quiet
    class:grow={!quiet}
    aria-label="Keep the {what} as a recording"
    disabled={task.busy}
    onclick={() => start('recording')}
  >
    As a recording
  </button>
  <button
    class:quiet
    class:primary
    class:grow={!quiet}
    aria-label="Save CSV of the {what}"
    disabled={task.busy}
    onclick={() => start('csv')}
  >
    <Download />Save CSV
  </button>
</div>

<style>
  button {
    padding-inline: 6px;
    white-space: nowrap;
  }

  .row {
    align-items: stretch;
  }
</style>
