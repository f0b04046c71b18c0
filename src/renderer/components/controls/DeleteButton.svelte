<script lang="ts">
  import Trash from '@lucide/svelte/icons/trash';
  import Modal from '../layout/Modal.svelte';

  interface Props {
    /** Completes "Delete …?". */
    what: string;
    consequence: string;
    compact?: boolean;
    ondelete: () => void;
  }

  const { what, consequence, compact = false, ondelete }: Props = $props();
  let asking = $state(false);

  function confirm(): void {
    asking = false;
    ondelete();
  }
</script>

<button
  class={compact ? 'quiet' : 'danger'}
  aria-label="Delete {what}"
  onclick={() => (asking = true)}
>
  <Trash />{compact ? '' : 'Delete'}
</button>
{#if asking}
  <Modal title="Delete {what}?" onclose={() => (asking = false)}>
    <p>{consequence} This cannot be undone.</p>
    {#snippet actions()}
      <button onclick={() => (asking = false)}>Keep it</button>
      <button class="danger" onclick={confirm}>Delete for good</button>
    {/snippet}
  </Modal>
{/if}
