<script lang="ts">
  import type { Rejected } from '#shared/data/table/raw-table';

  const { examples }: { examples: Rejected['examples'] } = $props();
</script>

{#if examples.length > 0}
  <details>
    <summary>First rejected lines</summary>
    <pre>{examples.map(({ line, text }) => `${line}: ${text}`).join('\n')}</pre>
  </details>
{/if}

<style>
  pre {
    white-space: pre-wrap;
    overflow-wrap: anywhere;
  }
</style>
