<script lang="ts">
  import { messageOf } from '#shared/base/problems/input-error';
  import { FRAME_EXAMPLE, FRAME_HELP, parseFrameLayouts } from '#shared/data/stream/frame-layout';

  const { frame, onchange }: { frame?: string; onchange: (frame: string | undefined) => void } =
    $props();
  const note = $derived.by(() => {
    try {
      return frame
        ? {
            text: `Each frame has ${[...new Set(parseFrameLayouts(frame).map(({ size }) => size))].join(' or ')} bytes.`,
          }
        : { text: FRAME_HELP };
    } catch (error) {
      return { text: messageOf(error), refused: true };
    }
  });
</script>

<details open={Boolean(frame)}>
  <summary>Binary frames</summary>
  <input
    aria-label="Frame layout"
    placeholder={FRAME_EXAMPLE}
    maxlength="8000"
    spellcheck="false"
    value={frame ?? ''}
    aria-invalid={note.refused ?? false}
    onchange={({ currentTarget }) => onchange(currentTarget.value.trim() || undefined)}
  />
  <p class="small muted" class:refused={note.refused}>{note.text}</p>
</details>

<style>
  details {
    grid-column: 1 / -1;
  }

  summary {
    color: var(--muted);
    cursor: pointer;
  }

  input {
    margin-block: 4px;
  }

  .refused {
    color: var(--danger);
  }
</style>
