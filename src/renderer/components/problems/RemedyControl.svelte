<!-- A button or a small field that applies one remedy, and then runs again. -->
<script lang="ts">
  import { capitalised, formatUnit } from '#shared/base/format';
  import { messageOf } from '#shared/base/problems/input-error';
  import { describeRemedy, type Remedy, type Setting } from '#shared/base/problems/remedy';
  import { profileOptions } from '../../state/library-options';
  import type { Apply } from '../../state/remedies';

  const SWITCHES: Setting[] = ['dropSpikes', 'piecewise', 'reparse', 'without', 'span'];
  const EXAMPLES: Partial<Record<Setting, string>> = {
    rate: 'Hz',
    updateRate: 'Hz',
    scale: '1/131',
    from: 's',
    to: 's',
    duration: 's',
    stopTime: 's',
    topSpeed: 'm/s',
    supply: 'V',
    amplitude: '10deg',
    names: 't, ax, ay, …',
    columns: 'a, b, c',
    accelerometer: 'x, y, z',
  };
  const MOST_BUTTONS = 4;

  const { remedy, apply, again }: { remedy: Remedy; apply: Apply; again: () => unknown } = $props();
  const id = $props.id();
  let typed = $state('');
  let busy = $state(false);
  let refusal = $state('');

  const ask = $derived(capitalised(describeRemedy(remedy)));
  const options = $derived.by((): [value: string, text: string][] => {
    const { set, value, choices = [] } = remedy;
    if (set === 'profile') return profileOptions();
    const shown = set === 'unit' || set === 'timeUnit' ? formatUnit : String;
    return (value === undefined ? choices : [value]).map((each) => [each, shown(each)]);
  });

  async function use(value: string): Promise<void> {
    // Applying it may take this control off the page.
    const rerun = again;
    [busy, refusal] = [true, ''];
    try {
      await apply(value, remedy);
      void rerun();
    } catch (error) {
      refusal = messageOf(error);
    }
    busy = false;
  }
</script>

{#if SWITCHES.includes(remedy.set)}
  <button disabled={busy} onclick={() => use(remedy.value ?? '')}>{ask}</button>
{:else if options.length > 0 && options.length <= MOST_BUTTONS}
  <div class="remedy" role="group" aria-labelledby={id}>
    <span {id}>{ask}</span>
    {#each options as [value, text] (value)}
      <button disabled={busy} onclick={() => use(value)}>{text}</button>
    {/each}
  </div>
{:else}
  <form class="remedy" onsubmit={(event) => (event.preventDefault(), use(typed.trim()))}>
    <label for={id}>{ask}</label>
    {#if options.length > 0}
      <select {id} bind:value={typed}>
        <option value="" disabled>Choose one</option>
        {#each options as [value, text] (value)}<option {value}>{text}</option>{/each}
      </select>
    {:else}
      <input {id} placeholder={EXAMPLES[remedy.set]} bind:value={typed} />
    {/if}
    <button disabled={busy || !typed.trim()}>Apply</button>
  </form>
{/if}
{#if refusal}<p role="alert">{refusal}</p>{/if}

<style>
  .remedy {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 6px;
    margin-right: 10px;
  }

  span,
  label {
    color: var(--ink);
    font-size: inherit;
    font-weight: 600;
    overflow-wrap: anywhere;
  }

  .remedy input {
    width: 110px;
  }

  .remedy select {
    width: auto;
    max-width: 100%;
  }

  p {
    flex-basis: 100%;
    color: var(--danger);
  }
</style>
