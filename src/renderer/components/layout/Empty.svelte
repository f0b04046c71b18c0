<!-- A view with nothing to show says what to do next. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  const { title, text, children }: { title: string; text: string; children?: Snippet } = $props();
</script>

<div class="stack empty">
  <h2>{title}</h2>
  <p class="muted">{text}</p>
  <div class="row">{@render children?.()}</div>
</div>

<style>
  .empty {
    align-items: center;
    max-width: 460px;
    margin: auto;
    text-align: center;
  }

  h2 {
    font-size: 16px;
  }

  .row {
    justify-content: center;
    margin-top: 6px;
  }
</style>
