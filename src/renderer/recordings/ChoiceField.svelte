<!-- Which topics, sheets or variables of a file are read. -->
<script lang="ts">
  import type { Choice } from '#shared/data/table/choice';
  import Check from '../components/controls/Check.svelte';

  const LEGENDS = { topic: 'Topics', sheet: 'Sheets', variable: 'Variables', member: 'Files' };
  const { choice, onchange }: { choice: Choice; onchange: (taken: string[]) => void } = $props();
  const { kind, offered, taken } = $derived(choice);
</script>

<fieldset>
  <legend>
    {LEGENDS[kind]} to read{kind === 'variable' ? '' : '; several are joined by their times'}
  </legend>
  {#each new Set(offered) as name (name)}
    <Check
      label={name}
      checked={taken.includes(name)}
      onchange={(on) =>
        onchange(offered.filter((each) => (each === name ? on : taken.includes(each))))}
    />
  {/each}
</fieldset>

<style>
  fieldset {
    display: flex;
    flex-flow: row wrap;
    gap: 4px 16px;
  }
</style>
