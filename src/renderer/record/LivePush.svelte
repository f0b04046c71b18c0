<script lang="ts">
  import { withoutOptionHints } from '#shared/base/problems/input-error';
  import { describePushed } from '#shared/data/devices/thingspeak/describe-pushed';
  import { call } from '../api/client';
  import { Task } from '../api/task.svelte';
  import Notice from '../components/problems/Notice.svelte';
  import Warnings from '../components/problems/Problems.svelte';
  import { live } from '../state/live.svelte';

  const task = new Task();
  const pushing = $derived(live.of('push'));
</script>

{#if pushing}
  {@const { running, result, problem } = pushing}
  <h2>ThingSpeak</h2>
  {#if result}
    <p class="small">{describePushed(result)}</p>
    <Warnings warnings={result.warnings} />
  {:else if running}
    <p class="muted small">The first seconds are on their way.</p>
  {/if}
  {#if problem}<Notice level="error" text="The push stopped. {withoutOptionHints(problem)}" />{/if}
  {#if running}
    <button onclick={() => task.run('Stopping', () => call('live.stop', { kind: 'push' }))}>
      Stop pushing
    </button>
  {/if}
{/if}
