<!-- The newest text as the device sent it, and a line to send to it. -->
<script lang="ts">
  import type { RecorderStatus } from '#shared/api/results';
  import { call } from '../api/client';
  import { Task } from '../api/task.svelte';
  import PortSelect from '../components/data/PortSelect.svelte';
  import Problems from '../components/problems/Problems.svelte';

  const { status }: { status: RecorderStatus } = $props();
  const task = new Task();
  let line = $state('');
  let held = $state<string | null>(null);
  let output = $state<HTMLElement>();
  let port = $state(0);
  const { newestText, connected } = $derived(status.ports[port] ?? status.ports[0]);
  const text = $derived(held ?? newestText);

  $effect(() => {
    if (text && held === null) output?.scrollTo({ top: output.scrollHeight });
  });

  async function send(): Promise<void> {
    await task.run('Sending', () => call('recorder.send', { line, port }));
    if (!task.error) line = '';
  }
</script>

<section class="stack" aria-label="Console">
  <PortSelect count={status.ports.length} value={port} onchange={(chosen) => (port = chosen)} />
  <textarea bind:this={output} aria-label="Text received" readonly rows="6" value={text}></textarea>
  <form class="row" onsubmit={(event) => (event.preventDefault(), send())}>
    <input
      aria-label="Line to send"
      placeholder="A line to send"
      maxlength="1000"
      disabled={!connected}
      bind:value={line}
    />
    <button disabled={!connected}>Send</button>
    <label class="check">
      <input
        type="checkbox"
        onchange={({ currentTarget }) => (held = currentTarget.checked ? text : null)}
      />Hold the text
    </label>
  </form>
  {#if task.error}<Problems problems={[task.error]} />{/if}
</section>

<style>
  section {
    flex: none;
  }

  textarea {
    font-family: ui-monospace, monospace;
    white-space: pre;
    resize: vertical;
  }

  form > input {
    flex: 1;
    width: auto;
  }
</style>
