<script lang="ts">
  import type { Task } from '../../api/task.svelte';
  import type { Mending } from '../../state/remedies';
  import Problems from './Problems.svelte';

  const { task, mending }: { task: Task; mending?: Mending } = $props();
</script>

{#if task.progress}
  <div class="row busy">
    <label class="grow">
      {task.progress.label}…
      <progress value={task.progress.done}></progress>
    </label>
    <button onclick={() => task.cancel()}>Cancel</button>
  </div>
{:else if task.error}
  <Problems problems={[task.error]} {mending} />
{/if}

<style>
  progress {
    width: 100%;
    height: 10px;
  }

  /* Quick work should not flash a bar. */
  .busy {
    animation: appear 0s 0.2s backwards;
  }

  @keyframes appear {
    from {
      position: absolute;
      visibility: hidden;
    }
  }
</style>
