<!-- What the checks found, each with the step that mends it. -->
<script lang="ts">
  import type { NoiseRun } from '#shared/analysis/noise/noise-entries';
  import { disagreement } from '#shared/analysis/noise/repeatability';
  import Notice from '../components/problems/Notice.svelte';
  import Warnings from '../components/problems/Problems.svelte';
  import { browser } from '../state/browser.svelte';
  import { noise, type NoiseResult } from '../state/noise.svelte';

  const { run, result, id }: { run: NoiseRun; result: NoiseResult; id: string } = $props();
  const { findings, warnings, stillSpan } = $derived(run);
  const unitless = $derived(run.channels.every(({ unit }) => unit === null));
  const ofReading = $derived(
    warnings.filter((warning) => !findings.some(({ message }) => message === warning)),
  );

  /** All the runs go into the profile, so what is wrong with any of them is shown with each. */
  const ofOthers = $derived([
    ...disagreement(result.repeatability),
    ...result.runs
      .filter((other) => other !== run)
      .flatMap(({ origin, findings: found }) =>
        found.flatMap(({ level, message }) =>
          level === 'warning' ? `${origin.name}: ${message}` : [],
        ),
      ),
  ]);

  function analyseWithoutSpikes(): void {
    noise.dropSpikes = true;
    void noise.analyse();
  }

  function analyseStillSpan(): void {
    noise.setSpan(id, { ...stillSpan });
    void noise.analyse();
  }
</script>

<section class="stack" aria-label="Data checks">
  {#each findings as { kind, level, message }, index (index)}
    <Notice {level} text={message}>
      {#if kind === 'movement' && stillSpan}
        <button onclick={analyseStillSpan}>Analyse the still span</button>
      {:else if kind === 'spikes' && !noise.dropSpikes}
        <button onclick={analyseWithoutSpikes}>Analyse without them</button>
      {:else if kind === 'unit' || kind === 'warmUp'}
        <button onclick={() => browser.show(id)}>
          {kind === 'unit' ? 'Set units' : 'Choose a span'}
        </button>
      {/if}
    </Notice>
  {/each}
  {#if unitless && !findings.some(({ kind }) => kind === 'unit')}
    <Notice level="note" text="No units are stated, so the figures are in the data's own numbers.">
      <button onclick={() => browser.show(id)}>Set units</button>
    </Notice>
  {/if}
  <Warnings warnings={[...ofReading, ...ofOthers]} />
  {#if ofOthers.length === 0 && !findings.some(({ level }) => level === 'warning')}
    <Notice
      level="good"
      text="No movement, warm-up, clipping, spikes, repeated samples or coarse rounding was found."
    />
  {/if}
</section>

<style>
  section {
    gap: 6px;
  }
</style>
