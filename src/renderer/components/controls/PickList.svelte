<script lang="ts" module>
  export interface Pickable {
    id: string;
    name: string;
    detail: string;
    tag: string | null;
  }
</script>

<script lang="ts">
  interface Props {
    label: string;
    items: Pickable[];
    picked: readonly (string | null)[];
    /** Several may be picked, so each has a check box. */
    several?: boolean;
    onpick: (id: string) => void;
  }

  const { label, items, picked, several = false, onpick }: Props = $props();
  const group = $props.id();
</script>

<div role={several ? 'group' : 'radiogroup'} aria-label={label}>
  {#each items as { id, name, detail, tag } (id)}
    <label class="check" class:several>
      <input
        type={several ? 'checkbox' : 'radio'}
        name={group}
        checked={picked.includes(id)}
        onchange={() => onpick(id)}
      />
      <span class="grow">
        <span class="name">{name}</span>
        <span class="muted small">{detail}</span>
        {#if tag}<span class="tag">{tag}</span>{/if}
      </span>
    </label>
  {/each}
</div>

<style>
  div {
    margin: 0 -6px;
  }

  label {
    position: relative;
    gap: 8px;
    margin-bottom: 2px;
    padding: 6px 8px;
    border-radius: 6px;
    cursor: pointer;
  }

  label:hover {
    background: var(--page);
  }

  label:has(:checked) {
    background: var(--accent-wash);
  }

  label:not(.several) input {
    position: absolute;
    inset: 0;
    width: 100%;
    height: 100%;
    border-radius: 6px;
    appearance: none;
    cursor: pointer;
  }

  .name {
    display: block;
    font-weight: 550;
    overflow-wrap: anywhere;
  }
</style>
