<script lang="ts">
  import { formatBytes } from '#shared/base/format';
  import type { Range } from '#shared/base/plot/plot-spec';
  import DeleteButton from '../components/controls/DeleteButton.svelte';
  import FileButton from '../components/controls/FileButton.svelte';
  import PickList from '../components/controls/PickList.svelte';
  import CalibrationField from '../components/data/CalibrationField.svelte';
  import ChannelTable from '../components/data/ChannelTable.svelte';
  import PresetButton from '../components/data/PresetButton.svelte';
  import { recordingItem } from '../components/data/recording-items';
  import SpanFields from '../components/data/SpanFields.svelte';
  import Empty from '../components/layout/Empty.svelte';
  import View from '../components/layout/View.svelte';
  import Problems from '../components/problems/Problems.svelte';
  import TaskStatus from '../components/problems/TaskStatus.svelte';
  import ChannelPlots from '../plot/ChannelPlots.svelte';
  import { browser } from '../state/browser.svelte';
  import { addExample, exampleTask } from '../state/example';
  import { importer } from '../state/importer.svelte';
  import { library } from '../state/library.svelte';
  import { noise } from '../state/noise.svelte';
  import Markers from './Markers.svelte';
  import RecordingDetails from './RecordingDetails.svelte';
  import ReparseButton from './ReparseButton.svelte';
  import SaveButton from './SaveButton.svelte';
  import ThingSpeakDialog from './ThingSpeakDialog.svelte';

  let centred = $state(false);
  let thingSpeakOpen = $state(false);
  const { entry, opened, span } = $derived(browser);
  const timed = $derived(Boolean(opened?.summary.rateHz));
  const whole = $derived<Range>(
    timed ? [0, opened?.summary.durationS ?? 1] : [1, opened?.summary.rows ?? 2],
  );
  const spanned = $derived(span.fromS !== undefined || span.toS !== undefined);
  const range = $derived<Range | null>(
    spanned ? [span.fromS ?? whole[0], span.toS ?? whole[1]] : null,
  );
  const shades = $derived(
    opened?.summary.gaps.map(({ startS, lengthS }) => ({
      range: [startS, startS + lengthS] as Range,
      label: 'gap',
    })),
  );

  /** To no more digits than a pointer can choose. */
  function zoom(selected: Range | null): void {
    if (!selected) return void browser.zoom({});
    const decimals = Math.ceil(3 - Math.log10(selected[1] - selected[0]));
    const [fromS, toS] = selected.map((end) => +end.toFixed(Math.min(9, Math.max(0, decimals))));
    if (toS > fromS) void browser.zoom({ fromS, toS });
  }

  async function showExample(): Promise<void> {
    const id = await addExample();
    if (id) await browser.show(id);
  }
</script>

<View title="Recordings" results={entry ? results : undefined}>
  {#snippet inputs()}
    <PickList
      label="Recordings"
      items={library.recordings.map(recordingItem)}
      picked={[browser.id]}
      onpick={(id) => browser.show(id)}
    />
  {/snippet}
  {#snippet start()}
    <TaskStatus task={exampleTask} />
    <FileButton label="Import a log" multiple onfiles={(files) => importer.choose(files)} />
    <button disabled={exampleTask.busy} onclick={showExample}>Add a simulated example</button>
    <button onclick={() => (thingSpeakOpen = true)}>ThingSpeak…</button>
  {/snippet}

  <TaskStatus task={browser.editing} />
  {#if !entry}
    <Empty
      title={library.recordings.length > 0 ? 'Choose a recording' : 'No recordings yet'}
      text="Record a sensor, or drop a log on this window: text, Excel, MATLAB, LabVIEW, a ROS bag or MCAP. Files that are dropped together are joined."
    />
  {:else}
    <TaskStatus task={browser.loading} mending={browser.mending} />
    {#if opened}
      {@const { summary, settings, envelope } = opened}
      <Problems problems={summary.problems} mending={browser.mending} />
      <div class="row">
        <p class="muted small grow">
          Drag to zoom{timed ? ' and select a span' : ''}.
          {#if envelope.reduced}Each pixel spans its samples' range.{/if}
        </p>
        <label class="check">
          <input type="checkbox" bind:checked={centred} />Plot about each mean
        </label>
      </div>
      <ChannelPlots
        channels={summary.channels}
        {envelope}
        x={timed ? { label: 'Time', unit: 's' } : { label: 'Row', unit: null }}
        bind:range={() => range, zoom}
        {whole}
        {shades}
        markers={summary.markers}
        {centred}
      />
      <ChannelTable {summary} {settings} onchange={(next) => browser.update({ settings: next })} />
    {/if}
  {/if}

  {#snippet next()}
    {#if entry}
      {@const { id, name, bytes } = entry}
      {#if timed}<SpanFields {span} onchange={(next) => browser.zoom(next)} />{/if}
      <div class="pair">
        <SaveButton {id} span={timed ? span : {}} columns={opened?.summary.columns} />
        <DeleteButton
          what={`"${name}"`}
          consequence="Its samples and raw bytes, {formatBytes(bytes)}, are removed from the disk."
          ondelete={() => browser.remove(id)}
        />
      </div>
      <button
        class="primary"
        disabled={!opened}
        onclick={() => noise.analyseOne(id, timed ? span : {})}
      >
        {spanned && timed ? 'Analyse noise in this span' : 'Analyse noise'}
      </button>
    {/if}
  {/snippet}
</View>

{#if thingSpeakOpen}<ThingSpeakDialog onclose={() => (thingSpeakOpen = false)} />{/if}

{#snippet results()}
  {#if entry}<RecordingDetails {entry} />{/if}
  {#if entry}<ReparseButton {entry} />{/if}
  {#if entry && opened}
    <PresetButton
      id={entry.id}
      summary={opened.summary}
      onchange={(settings) => browser.update({ settings })}
    />
    <CalibrationField
      settings={opened.settings}
      onchange={(settings) => browser.update({ settings })}
    />
    {#if timed}<Markers {entry} placed={opened.summary.markers} />{/if}
  {/if}
{/snippet}
