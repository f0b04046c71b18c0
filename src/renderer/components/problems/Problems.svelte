<script lang="ts">
  import Notice from './Notice.svelte';

  const { warnings }: { warnings: readonly string[] } = $props();
</script>

{#each new Set(warnings) as text (text)}
  <Notice level="warning" {text} />
{/each}
