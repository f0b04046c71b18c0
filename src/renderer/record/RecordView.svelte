<script lang="ts">
  import CircleDot from '@lucide/svelte/icons/circle-dot';
  import Square from '@lucide/svelte/icons/square';
  import { formatCount } from '#shared/base/format';
  import { maxBy } from '#shared/base/numerics/statistics';
  import type { ReadSettings } from '#shared/data/meaning/settings';
  import { wasCapturedLive } from '#shared/data/recording-manifest';
  import { call } from '../api/client';
  import { Task } from '../api/task.svelte';
  import Tabs from '../components/controls/Tabs.svelte';
  import CalibrationField from '../components/data/CalibrationField.svelte';
  import ChannelTable from '../components/data/ChannelTable.svelte';
  import PresetButton from '../components/data/PresetButton.svelte';
  import TimeFields from '../components/data/TimeFields.svelte';
  import Empty from '../components/layout/Empty.svelte';
  import View from '../components/layout/View.svelte';
  import Notice from '../components/problems/Notice.svelte';
  import Problems from '../components/problems/Problems.svelte';
  import ChannelPlots from '../plot/ChannelPlots.svelte';
  import { browser } from '../state/browser.svelte';
  import { library } from '../state/library.svelte';
  import { noise } from '../state/noise.svelte';
  import { recorder } from '../state/recorder.svelte';
  import { readingAppliers, recordingsOf, type Mending } from '../state/remedies';
  import Console from './Console.svelte';
  import Health from './Health.svelte';
  import LiveEstimate from './LiveEstimate.svelte';
  import LiveNoise from './LiveNoise.svelte';
  import LivePush from './LivePush.svelte';
  import RunningControls from './RunningControls.svelte';
  import StartForm, { RecordingPlan } from './StartForm.svelte';

  const TABS = ['Signals', 'Live noise', 'Live filter'] as const;

  const plan = new RecordingPlan();
  let tab = $state<(typeof TABS)[number]>('Signals');
  let centred = $state(false);
  let showConsole = $state(false);
  const task = new Task();
  const form = $props.id();

  // A stopped recording may since have been deleted.
  const status = $derived(
    recorder.running || library.recordings.some(({ id }) => id === recorder.status?.id)
      ? recorder.status
      : null,
  );

  const interrupted = $derived.by(() => {
    const live = library.recordings.filter(({ capture }) => wasCapturedLive(capture));
    const last = maxBy(live, ({ createdAt }) => Date.parse(createdAt));
    return last?.state === 'interrupted' ? last : null;
  });

  const mending: Mending = {
    appliers: (problem) => readingAppliers(recordingsOf(problem, [status?.id ?? null])),
  };

  function begin(): void {
    tab = 'Signals';
    void task.run('Opening', () => plan.start());
  }

  function startSimulated(): void {
    plan.choices = plan.choices.slice(0, 1);
    plan.choices[0].source = 'Simulated';
    begin();
  }

  function interpret(id: string, settings: ReadSettings): void {
    void task.run('Saving', () => call('recordings.update', { id, settings }));
  }
</script>

<View title="Record" results={status ? results : undefined}>
  {#snippet inputs()}
    <form
      id={form}
      class="stack"
      hidden={recorder.running}
      onchange={() => (task.error = null)}
      onsubmit={(event) => (event.preventDefault(), begin())}
    >
      <StartForm {plan} />
    </form>
    {#if status?.running}<RunningControls {status} />{/if}
    {#if status?.recent}
      {@const { id, settings } = status}
      <TimeFields
        summary={status.recent.summary}
        {settings}
        onchange={(next) => interpret(id, next)}
      />
      <PresetButton {id} summary={status.recent.summary} onchange={(next) => interpret(id, next)} />
      <CalibrationField {settings} onchange={(next) => interpret(id, next)} />
      <label class="check">
        <input type="checkbox" bind:checked={centred} />Plot about each mean
      </label>
    {/if}
    {#if status}
      <label class="check">
        <input type="checkbox" bind:checked={showConsole} />Show the console
      </label>
    {/if}
  {/snippet}
  {#snippet start()}
    {#if task.error}<Problems problems={[task.error]} />{/if}
    {#if status?.running}
      <button class="primary" onclick={() => task.run('Stopping', () => call('recorder.stop', {}))}>
        <Square />Stop
      </button>
    {:else}
      <button class:primary={!status?.rows} {form} disabled={task.busy}>
        <CircleDot />Start recording
      </button>
    {/if}
  {/snippet}

  {#if !status}
    {#if interrupted}
      {@const { id } = interrupted}
      <Notice
        level="warning"
        text={`The last recording, "${interrupted.name}", was cut short. All that reached the disk is kept.`}
      />
      <p><button onclick={() => browser.show(id)}>Open what was recorded</button></p>
    {/if}
    <Empty
      title="Record a sensor"
      text="Choose its port and start. It should print one sample on each line, as 1.5,2.5 or ax:1.5 ay:2.5. For noise, leave it at rest for some hours."
    >
      <button onclick={startSimulated}>Try a simulated sensor</button>
      <button onclick={() => noise.analyseExample()}>Analyse a simulated 2-hour log</button>
    </Empty>
  {:else}
    {@const { id, settings, recent, fault, problems } = status}
    {#if fault}
      <Notice level="error" text="The recording stopped. {fault} All before that is kept." />
    {/if}
    <Problems {problems} {mending} />
    {#if showConsole}<Console {status} />{/if}
    {#if recent}<Tabs label="Live view" options={TABS} bind:value={tab} />{/if}
    {#if recent && tab === 'Live noise'}
      <LiveNoise {status} />
    {:else if recent && tab === 'Live filter'}
      <LiveEstimate {status} />
    {:else if recent}
      <ChannelPlots
        channels={recent.summary.channels}
        envelope={recent.envelope}
        x={{ label: 'Time from the newest sample', unit: 's' }}
        markers={recent.summary.markers}
        {centred}
      />
      <ChannelTable summary={recent.summary} {settings} onchange={(next) => interpret(id, next)} />
    {:else if status.running}
      <Empty title="Waiting for data" text="{formatCount(status.bytesReceived, 'byte')} so far." />
    {:else}
      <Empty title="Nothing was recorded" text="Check the port and the baud rate, and start again.">
        {#if status.bytesReceived > 0}<button onclick={() => browser.show(id)}>
            Open its raw bytes
          </button>{/if}
      </Empty>
    {/if}
  {/if}

  {#snippet next()}
    {#if status}
      {@const { id, rows, running } = status}
      <button disabled={rows === 0} onclick={() => browser.show(id)}>Browse the recording</button>
      <button class:primary={!running} disabled={rows === 0} onclick={() => noise.analyseOne(id)}>
        {running ? 'Analyse noise so far' : 'Analyse noise'}
      </button>
    {/if}
  {/snippet}
</View>

{#snippet results()}
  {#if status}
    <p class="row" role="status">
      <strong>{status.running ? 'Recording' : 'Saved'}: {status.name}</strong>
      {#if status.capture.kind === 'simulated'}<span class="tag">simulated</span>{/if}
    </p>
    <Health {status} />
    <Problems problems={status.recent?.summary.problems ?? []} {mending} />
    <LivePush />
  {/if}
{/snippet}

<style>
  form[hidden] {
    display: none;
  }

  strong {
    overflow-wrap: anywhere;
  }
</style>
