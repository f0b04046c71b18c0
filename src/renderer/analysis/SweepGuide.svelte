<!-- Steps through the frequencies of a sweep: it tells the user each one, and the rig too if it takes commands. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { parsePositive } from '#shared/base/units/parse-value';
  import { call } from '../api/client';
  import ValueField from '../components/controls/ValueField.svelte';

  /** Enough to settle, and then to measure. */
  const LEAST_CYCLES = 6;

  const { simulated, onfinish }: { simulated: boolean; onfinish: () => void } = $props();
  let text = $state('1, 2, 3, 4, 5, 6, 7');
  let leastS = $state(4);
  let command = $state(untrack(() => (simulated ? 'sine {f}' : '')));
  let at = $state<number | null>(null);

  const frequencies = $derived(
    text
      .split(/[\s,;]+/)
      .filter(Boolean)
      .map(Number),
  );
  const valid = $derived(frequencies.length > 0 && frequencies.every((frequency) => frequency > 0));

  $effect(() => {
    const index = at;
    if (index === null) return undefined;
    return untrack(() => {
      const frequency = frequencies[index];
      if (command)
        call('recorder.send', { line: command.replaceAll('{f}', String(frequency)) }).catch(
          () => {},
        );
      const next = (): void => {
        at = index + 1 < frequencies.length ? index + 1 : null;
        if (at === null) onfinish();
      };
      const timer = setTimeout(next, 1000 * Math.max(leastS, LEAST_CYCLES / frequency));
      return () => clearTimeout(timer);
    });
  });
</script>

{#if at === null}
  <div class="fields">
    <label>Frequencies (Hz) <input aria-invalid={!valid} bind:value={text} /></label>
    <ValueField
      label="Each for (s)"
      value={leastS}
      parse={(typed) => parsePositive(typed, 'time')}
      onchange={(value) => (leastS = value ?? 4)}
    />
    <label>Send to the rig <input placeholder={'such as F{f}'} bind:value={command} /></label>
    <button class="primary" disabled={!valid} onclick={() => (at = 0)}>Start the sweep</button>
  </div>
{:else}
  <div class="row">
    <strong class="grow" aria-live="polite">
      Drive it at {frequencies[at]} Hz ({at + 1} of {frequencies.length})
    </strong>
    <progress value={at} max={frequencies.length}></progress>
    <button onclick={() => (at = null)}>Cancel the sweep</button>
  </div>
{/if}

<style>
  .fields {
    display: grid;
    grid-template-columns: 1.6fr 1fr 1.2fr auto;
    gap: 8px;
    align-items: end;
  }
</style>
