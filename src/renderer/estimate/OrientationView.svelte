<script lang="ts">
  import Play from '@lucide/svelte/icons/play';
  import type { OrientationReport } from '#shared/api/estimate-results';
  import { parseNonNegative } from '#shared/base/units/parse-value';
  import type { Span } from '#shared/data/meaning/settings';
  import { describeOrientation } from '#shared/model/orientation/describe-orientation';
  import { call } from '../api/client';
  import { Task } from '../api/task.svelte';
  import Select from '../components/controls/Select.svelte';
  import ValueField from '../components/controls/ValueField.svelte';
  import SpanFields from '../components/data/SpanFields.svelte';
  import Empty from '../components/layout/Empty.svelte';
  import Facts from '../components/layout/Facts.svelte';
  import View from '../components/layout/View.svelte';
  import Notice from '../components/problems/Notice.svelte';
  import Problems from '../components/problems/Problems.svelte';
  import TaskStatus from '../components/problems/TaskStatus.svelte';
  import { estimate } from '../state/estimate.svelte';
  import { profileOptions, recordingOptions } from '../state/library-options';
  import { library } from '../state/library.svelte';
  import { readingAppliers, recordingsOf, spanAppliers, type Mending } from '../state/remedies';
  import HeldPlots from './results/HeldPlots.svelte';
  import SaveResult from './results/SaveResult.svelte';
  import ModelSelect from './setup/ModelSelect.svelte';

  const task = new Task();
  let chosen = $state<string>();
  let span = $state.raw<Span>({});
  let profile = $state<string | null>(null);
  let beta = $state<number>();
  let magnetometer = $state(false);
  const typed = $state({ columns: '', second: '', scoreWhere: '' });
  let result = $state.raw<{ id: string; key: string; report: OrientationReport } | null>(null);

  const names = (text: string): string[] | undefined =>
    text.trim() ? text.split(',').map((name) => name.trim()) : undefined;
  const id = $derived(chosen ?? estimate.choices.data ?? recordingOptions().at(0)?.[0] ?? '');
  const request = $derived({
    id,
    span,
    profile,
    options: {
      beta: profile ? undefined : beta,
      magnetometer,
      columns: names(typed.columns),
      second: names(typed.second),
      scoreWhere: typed.scoreWhere.trim() || undefined,
    },
  });
  const key = $derived(JSON.stringify([request, library.reading(id)]));

  async function run(): Promise<void> {
    const found = await task.run('Reading', async (job) => ({
      id: job,
      key,
      report: await call('estimate.orient', { ...request, job }),
    }));
    result = found ?? result;
  }

  const mending: Mending = {
    appliers: (problem) => ({
      ...readingAppliers(recordingsOf(problem, [id])),
      ...spanAppliers((ends) => (span = { ...span, ...ends })),
      columns: (value) => (typed.columns = value),
      beta: (value) => ([beta, profile] = [parseNonNegative(value), null]),
    }),
    again: run,
  };

  async function runExample(): Promise<void> {
    const choices = {
      model: 'tilt',
      profile: estimate.choices.profile,
      data: null,
      span: {},
      settings: { scenario: 'handheld' },
      filters: [],
    };
    const saved = await task.run('Simulating', (job) =>
      call('estimate.simulate', { choices, as: 'recording', job }),
    );
    if (!saved || !('recording' in saved)) return;
    await library.refresh();
    [chosen, span, magnetometer] = [saved.recording, {}, false];
    await run();
  }
</script>

<View title="Estimate" results={result ? results : undefined}>
  {#snippet inputs()}
    <ModelSelect />
    <Select
      label="Data"
      options={recordingOptions()}
      value={id}
      missing="No recording"
      onchange={(next) => ([chosen, span] = [next, {}])}
    />
    <SpanFields {span} onchange={(next) => (span = next)} />
    <Select
      label="Gain from"
      options={[[null, 'The value below'], ...profileOptions()]}
      value={profile}
      onchange={(next) => (profile = next)}
    />
    {#if !profile}
      <ValueField
        label="β (rad/s)"
        placeholder={magnetometer ? '0.041' : '0.033'}
        value={beta}
        parse={parseNonNegative}
        onchange={(value) => (beta = value)}
      />
    {/if}
    <label class="check">
      <input type="checkbox" bind:checked={magnetometer} />Use the magnetometer
    </label>
    <details>
      <summary class="small">Columns</summary>
      <div class="stack">
        <label>
          Of the IMU <input placeholder="found by quantity and axis" bind:value={typed.columns} />
        </label>
        <label>
          Of a second IMU <input
            placeholder="gx2, gy2, gz2, ax2, ay2, az2"
            bind:value={typed.second}
          />
        </label>
        <label>Count errors where this is not 0 <input bind:value={typed.scoreWhere} /></label>
      </div>
    </details>
  {/snippet}
  {#snippet start()}
    <button class:primary={result?.key !== key} disabled={!id || task.busy} onclick={run}>
      <Play />Find the orientation
    </button>
  {/snippet}

  <TaskStatus {task} {mending} />
  {#if result}
    {#if result.key !== key && !task.busy}<Notice
        level="warning"
        text="The setup has changed since this run."
      />{/if}
    <Problems problems={result.report.problems} {mending} />
    <HeldPlots result={result.id} panel="Estimates" whole={result.report.span} />
  {:else if !task.busy}
    <Empty
      title="Find an IMU's orientation"
      text="Madgwick's filter needs a recording with a gyroscope and an accelerometer. With a magnetometer, yaw is from east; without one it starts at zero and drifts."
    >
      <button onclick={runExample}>Try a simulated hand-held IMU</button>
    </Empty>
  {/if}

  {#snippet next()}
    {#if result}<SaveResult result={result.id} labels={[]} primary={result.key === key} />{/if}
  {/snippet}
</View>

{#snippet results()}
  {#if result}
    <h2>
      {result.report.data}
      {#if result.report.simulated}<span class="tag">simulated</span>{/if}
    </h2>
    <Facts facts={describeOrientation(result.report)} />
  {/if}
{/snippet}
