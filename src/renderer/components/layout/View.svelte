<!-- The frame of every view: inputs on the left, the plots large, results beside them. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    title: string;
    inputs: Snippet;
    children: Snippet;
    results?: Snippet;
    /** Stays in sight below the inputs or the results, however long they are. */
    start?: Snippet;
    next?: Snippet;
  }

  const { title, inputs, children, results, start, next }: Props = $props();
</script>

<div class="view">
  <section class="side inputs" aria-label="{title} inputs">
    <div class="scroll">
      <h1>{title}</h1>
      {@render inputs()}
    </div>
    {#if start}<div class="stack foot">{@render start()}</div>{/if}
  </section>
  <div class="scroll centre">{@render children()}</div>
  {#if results}
    <section class="side results" aria-label="{title} results">
      <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
      <div class="scroll" tabindex="0">{@render results()}</div>
      {#if next}<div class="stack foot">{@render next()}</div>{/if}
    </section>
  {/if}
</div>

<style>
  .view {
    display: flex;
    height: 100%;
  }

  .side {
    display: flex;
    flex: none;
    flex-direction: column;
    background: var(--panel);
  }

  .inputs {
    width: clamp(236px, 18vw, 320px);
    border-right: 1px solid var(--line);
  }

  .results {
    width: clamp(264px, 22vw, 380px);
    border-left: 1px solid var(--line);
  }

  .scroll {
    position: relative;
    display: flex;
    flex: 1;
    flex-direction: column;
    gap: 12px;
    min-width: 0;
    padding: 14px;
    overflow: auto;
    outline-offset: -2px;
    scrollbar-width: thin;
  }

  .centre {
    gap: 10px;
  }

  .foot {
    padding: 12px 14px;
    border-top: 1px solid var(--line);
  }
</style>
