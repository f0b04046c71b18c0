<!-- One choice among a few, as radio buttons that look like tabs. -->
<script lang="ts" generics="Value extends string">
  interface Props {
    label: string;
    options: readonly Value[];
    value: Value;
  }

  let { label, options, value = $bindable() }: Props = $props();
  const name = $props.id();
</script>

<div role="radiogroup" aria-label={label}>
  {#each options as option (option)}
    <label>
      <input type="radio" {name} value={option} bind:group={value} />{option}
    </label>
  {/each}
</div>

<style>
  div {
    display: flex;
    flex: none;
    flex-wrap: wrap;
    gap: 2px;
    width: fit-content;
    max-width: 100%;
    padding: 2px;
    border-radius: 7px;
    background: var(--sunken);
  }

  label {
    position: relative;
    padding: 4px 9px;
    border-radius: 5px;
    font-size: 12.5px;
    font-weight: 500;
    overflow-wrap: anywhere;
  }

  input {
    position: absolute;
    inset: 0;
    width: 100%;
    height: 100%;
    margin: 0;
    border-radius: 5px;
    appearance: none;
    cursor: pointer;
  }

  label:has(:checked) {
    background: var(--panel);
    color: var(--ink);
    box-shadow: 0 0 0 1px var(--line);
  }
</style>
