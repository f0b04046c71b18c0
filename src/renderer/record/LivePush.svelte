<script lang="ts">
  import { labelled } from '#shared/base/problems/problem';
  import { describePushed } from '#shared/data/devices/thingspeak/describe-pushed';
  import { call } from '../api/client';
  import { Task } from '../api/task.svelte';
  import Problems from '../components/problems/Problems.svelte';
  import { live } from '../state/live.svelte';

  const task = new Task();
  const pushing = $derived(live.of('push'));
</script>

{#if pushing}
  {@const { running, result, refusal } = pushing}
  <h2>ThingSpeak</h2>
  {#if result}
    <p class="small">{describePushed(result)}</p>
    <Problems problems={result.problems} />
  {:else if running}
    <p class="muted small">The first seconds are on their way.</p>
  {/if}
  {#if refusal}<Problems problems={[labelled('The push stopped', refusal)]} />{/if}
  {#if running}
    <button onclick={() => task.run('Stopping', () => call('live.stop', { kind: 'push' }))}>
      Stop pushing
    </button>
  {/if}
{/if}
