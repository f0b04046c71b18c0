<script lang="ts">
  import { InputError } from '#shared/base/problems/input-error';
  import { decodeText } from '#shared/data/text/text-encoding';
  import { saveBlob } from '../api/download';
  import DeleteButton from '../components/controls/DeleteButton.svelte';
  import FileButton from '../components/controls/FileButton.svelte';
  import type { Workbench } from './workbench.svelte';

  const MOST_BYTES = 1e6;

  const { bench }: { bench: Workbench } = $props();

  function open(file: File): void {
    void bench.task.run('Opening', async () => {
      const text =
        file.size > MOST_BYTES ? null : decodeText(new Uint8Array(await file.arrayBuffer()));
      if (text === null)
        throw new InputError(
          'wrongFile',
          `${file.name} is not a small text table. Import it under Recordings.`,
        );
      bench.table = text.replace(/\r\n?/g, '\n');
    });
  }
</script>

<section class="card stack" aria-label="Table">
  <div class="row">
    <span class="muted small grow">
      Type one point on each line, or paste from a spreadsheet. Put units in the heading.
    </span>
    <FileButton label="Open" onfiles={([file]) => open(file)} />
    <button onclick={() => saveBlob([bench.table], `${bench.form.method} table`, 'csv')}>
      Save
    </button>
    <DeleteButton
      compact
      what="the table's points"
      consequence="The table is emptied."
      ondelete={() => (bench.table = `${bench.form.table}\n`)}
    />
  </div>
  <textarea aria-label="Points" rows="6" spellcheck="false" bind:value={bench.table}></textarea>
</section>

<style>
  section {
    flex: none;
  }

  textarea {
    font-family: var(--mono);
    tab-size: 18;
  }
</style>
