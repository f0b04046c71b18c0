<script lang="ts">
  import { formatShort } from '#shared/base/format';
  import { parsePositive, parseWhole } from '#shared/base/units/parse-value';
  import { knobKey, knobsOf } from '#shared/estimation/design/noise-knobs';
  import type { Sweep, SweepCell } from '#shared/estimation/design/sweep';
  import { DEFAULT_AXES, MOST_SWEEP_STEPS } from '#shared/estimation/design/sweep-axes';
  import { valueLabel } from '#shared/model/files/model-settings';
  import { call } from '../../api/client';
  import { Task } from '../../api/task.svelte';
  import Select from '../../components/controls/Select.svelte';
  import ValueField from '../../components/controls/ValueField.svelte';
  import Notice from '../../components/problems/Notice.svelte';
  import Problems from '../../components/problems/Problems.svelte';
  import TaskStatus from '../../components/problems/TaskStatus.svelte';
  import { estimate } from '../../state/estimate.svelte';
  import { modelMending } from '../mending';
  import SweepMap from './SweepMap.svelte';

  const task = new Task();
  const axes = $state(structuredClone(DEFAULT_AXES));
  let answer = $state.raw<{ key: string; sweep: Sweep } | null>(null);

  const options = $derived([
    ['process', 'All process noise'] as const,
    ['measurement', 'All measurement noise'] as const,
    ...knobsOf(estimate.preview?.values ?? []).map(
      (knob) => [knobKey(knob), valueLabel(knob)] as const,
    ),
  ]);

  async function run(): Promise<void> {
    const { choices, runKey: key } = estimate;
    const sweep = await task.run('Sweeping', (job) =>
      call('estimate.sweep', { choices, ...axes, job }),
    );
    if (sweep) answer = { key, sweep };
  }

  const mending = modelMending(run, {
    across: (key) => (axes.x.noises = [key]),
    up: (key) => (axes.y.noises = [key]),
  });

  function use(sweep: Sweep, cell: SweepCell): void {
    for (const side of ['x', 'y'] as const) {
      for (const { kind, name } of sweep[side].noises)
        estimate.set(kind, name, Number(cell[side].toPrecision(4)));
    }
    void estimate.run();
  }
</script>

<div class="row">
  <div class="grow">
    <h2>Sweep two noises</h2>
    <p class="muted">
      Runs the first Kalman filter at every pair of deviations or densities, and maps its verdict.
    </p>
  </div>
  <button disabled={task.busy} onclick={run}>Run the sweep</button>
</div>
<div class="axes">
  {#each [['x', 'Across'], ['y', 'Up']] as const as [side, label] (side)}
    {@const axis = axes[side]}
    <div role="group" aria-label="{label} axis">
      <Select {label} {options} value={axis.noises[0]} onchange={(key) => (axis.noises = [key])} />
      {#each [['from', 'From'], ['to', 'To']] as const as [end, text] (end)}
        <ValueField
          label={text}
          value={axis[end]}
          format={formatShort}
          parse={parsePositive}
          onchange={(value) => (axis[end] = value ?? DEFAULT_AXES[side][end])}
        />
      {/each}
      <ValueField
        label="Steps"
        value={axis.count}
        parse={(text) => parseWhole(text, 1, MOST_SWEEP_STEPS)}
        onchange={(value) => (axis.count = value ?? DEFAULT_AXES[side].count)}
      />
    </div>
  {/each}
</div>
<TaskStatus {task} {mending} />
{#if answer}
  {@const { sweep, key } = answer}
  {#if key !== estimate.runKey}<Notice
      level="warning"
      text="The setup has changed since this sweep."
    />{/if}
  <Problems problems={sweep.problems} {mending} />
  <SweepMap {sweep} onuse={(cell) => use(sweep, cell)} />
{/if}

<style>
  .axes {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: 24px;
  }

  [role='group'] {
    display: grid;
    grid-template-columns: 3fr 1fr 1fr 0.8fr;
    gap: 6px;
  }
</style>
