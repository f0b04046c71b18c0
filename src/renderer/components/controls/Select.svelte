<!-- A labelled choice. A value that is not among the options, as after a deletion, is shown as such. -->
<script lang="ts" generics="Value">
  interface Props {
    label: string;
    hideLabel?: boolean;
    options: readonly (readonly [value: Value, text: string])[];
    value: Value;
    missing?: string;
    onchange: (value: Value) => void;
  }

  const {
    label,
    hideLabel = false,
    options,
    value,
    missing = 'Choose one',
    onchange,
  }: Props = $props();
  const index = $derived(options.findIndex(([option]) => option === value));
</script>

<label>
  {#if !hideLabel}{label}{/if}
  <select aria-label={label} bind:value={() => index, (chosen) => onchange(options[chosen][0])}>
    {#if index < 0}<option value={-1} disabled>{missing}</option>{/if}
    {#each options as [, text], i (i)}<option value={i}>{text}</option>{/each}
  </select>
</label>
