<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    title: string;
    wide?: boolean;
    /** Escape was pressed. The dialog is open for as long as it is rendered. */
    onclose: () => void;
    children: Snippet;
    actions: Snippet;
  }

  const { title, wide = false, onclose, children, actions }: Props = $props();
</script>

<dialog
  class="stack"
  class:wide
  aria-label={title}
  {onclose}
  {@attach (dialog) => dialog.showModal()}
>
  <h2>{title}</h2>
  <div class="stack body">{@render children()}</div>
  <div class="row actions">{@render actions()}</div>
</dialog>

<style>
  dialog {
    gap: 12px;
    width: 420px;
  }

  .wide {
    width: 940px;
  }

  .body {
    position: relative;
    margin: -3px;
    padding: 3px;
    overflow: auto;
  }

  .actions {
    justify-content: flex-end;
  }
</style>
