<!-- Shows what was detected in a chosen or dropped file, and lets the user correct it. -->
<script lang="ts">
  import { formatCount } from '#shared/base/format';
  import type { ReadSettings } from '#shared/data/meaning/settings';
  import type { TextOptions } from '#shared/data/text/line-format';
  import FileButton from '../components/controls/FileButton.svelte';
  import ChannelTable from '../components/data/ChannelTable.svelte';
  import FormatFields from '../components/data/FormatFields.svelte';
  import TimeFields from '../components/data/TimeFields.svelte';
  import Modal from '../components/layout/Modal.svelte';
  import Notice from '../components/problems/Notice.svelte';
  import Problems from '../components/problems/Problems.svelte';
  import TaskStatus from '../components/problems/TaskStatus.svelte';
  import { importer } from '../state/importer.svelte';
  import ChoiceField from './ChoiceField.svelte';
  import { describeRate } from './summary-facts';

  const { textOptions, settings } = $derived(importer.reading);
  const interpret = (next: ReadSettings): void =>
    void importer.correct({ textOptions, settings: next });
  // Other columns may come of it, so the settings of the old ones go.
  const split = (change: TextOptions): void =>
    void importer.correct({ textOptions: change, settings: {} });

  function accept(event: DragEvent): void {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    const files = [...event.dataTransfer.files];
    if (event.type === 'drop' && files.length > 0) void importer.choose(files);
  }
</script>

<svelte:window ondragover={accept} ondrop={accept} />

{#if importer.fileName !== null}
  {@const { lines = [], summary, head, refusal, partial, choice } = importer.preview ?? {}}
  <Modal title="Import {importer.fileName}" wide onclose={() => importer.close()}>
    <div class="fields">
      <label>Name <input maxlength="200" bind:value={importer.name} /></label>
      {#if lines.length > 0 || (refusal && !choice) || textOptions.frame}<div class="format">
          <FormatFields encoding options={textOptions} onchange={split} />
        </div>{/if}
      {#if summary}<TimeFields {summary} {settings} onchange={interpret} />{/if}
    </div>
    {#if choice && choice.offered.length > 1}
      <ChoiceField {choice} onchange={(parts) => split({ ...textOptions, parts })} />
    {/if}
    {#if refusal}<Problems problems={[refusal]} mending={importer.mending} />{/if}
    <div class={lines.length > 0 ? 'pair' : 'stack'}>
      {#if lines.length > 0}
        <section class="stack" aria-label="As written">
          <h3>As written</h3>
          <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
          <pre tabindex="0">{lines.join('\n')}</pre>
        </section>
      {/if}
      {#if summary && head}
        <section class="stack" aria-label="As read">
          <h3>As read</h3>
          <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
          <div class="card head small" tabindex="0">
            <table>
              <thead>
                <tr>
                  {#each summary.channels as { name } (name)}<th class="number">{name}</th>{/each}
                </tr>
              </thead>
              <tbody>
                {#each head.x as x, row (x)}
                  <tr>
                    {#each head.values as values, column (column)}
                      <td class="number">
                        {values[row] === null ? '–' : +values[row].toPrecision(9)}
                      </td>
                    {/each}
                  </tr>
                {/each}
              </tbody>
            </table>
          </div>
        </section>
      {/if}
    </div>
    {#if summary}
      <p>
        {formatCount(summary.rows, 'row')}{partial ? ' at the start of the file' : ''} · {summary.format}
        · {describeRate(summary)}
      </p>
      {#if !summary.rateHz}
        <Notice
          level="note"
          text="A noise analysis needs time: give the sample rate, now or later."
        />
      {/if}
      <Problems problems={summary.problems} mending={importer.mending} />
      <ChannelTable {summary} {settings} onchange={interpret} />
    {/if}

    {#snippet actions()}
      <div class="grow"><TaskStatus task={importer.task} /></div>
      <FileButton
        label="Join another sensor's file"
        multiple
        onfiles={(files) => importer.add(files)}
      />
      <button onclick={() => importer.close()}>Close</button>
      <button
        class="primary"
        disabled={!summary || !importer.name.trim() || Boolean(importer.task.progress?.done)}
        onclick={() => importer.commit()}
      >
        Import
      </button>
    {/snippet}
  </Modal>
{/if}

<style>
  .fields {
    display: grid;
    grid-template-columns: 2fr 5fr 5fr;
    align-items: start;
    gap: 8px;
  }

  .format {
    display: grid;
    grid-template-columns: repeat(3, 1fr);
    gap: 8px;
  }

  pre,
  .head {
    height: 140px;
    overflow: auto;
  }

  .head {
    padding: 2px 6px;
  }

  .head td {
    padding-block: 1px;
  }
</style>
