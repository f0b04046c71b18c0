<script lang="ts" module>
  export type Fact = [label: string, value: string, alarming?: boolean];
</script>

<script lang="ts">
  const { facts }: { facts: Fact[] } = $props();
</script>

<dl>
  {#each facts as [label, value, alarming] (label)}
    <dt>{label}</dt>
    <dd class:alarming>{value}</dd>
  {/each}
</dl>

<style>
  dl {
    display: grid;
    grid-template-columns: auto 1fr;
    gap: 3px 12px;
    font-variant-numeric: tabular-nums;
  }

  dt {
    color: var(--muted);
  }

  dd {
    text-align: right;
    overflow-wrap: anywhere;
  }

  .alarming {
    color: var(--warning);
    font-weight: 600;
  }
</style>
