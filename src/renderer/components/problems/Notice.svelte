<script lang="ts">
  import Check from '@lucide/svelte/icons/check';
  import CircleX from '@lucide/svelte/icons/circle-x';
  import Info from '@lucide/svelte/icons/info';
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import type { Snippet } from 'svelte';

  const ICONS = { error: CircleX, warning: TriangleAlert, note: Info, good: Check };

  const { level, text, children }: { level: keyof typeof ICONS; text: string; children?: Snippet } =
    $props();
  const Icon = $derived(ICONS[level]);
</script>

<div class="notice {level}" role={level === 'error' ? 'alert' : undefined}>
  <Icon size={15} />
  <div class="row grow">
    <p>{text}</p>
    {@render children?.()}
  </div>
</div>

<style>
  .notice {
    display: flex;
    flex: none;
    gap: 8px;
    padding: 7px 10px;
    border-radius: 6px;
    background: var(--sunken);
    color: var(--muted);
    font-size: 12.5px;
  }

  .notice > :global(svg) {
    flex: none;
    margin-top: 2px;
  }

  .row {
    color: var(--ink);
  }

  p {
    overflow-wrap: anywhere;
  }

  .error {
    background: var(--danger-wash);
    color: var(--danger);
  }

  .warning {
    background: var(--warning-wash);
    color: var(--warning);
  }

  .good {
    background: var(--good-wash);
    color: var(--good);
  }
</style>
