<script lang="ts">
  import { formatNumber, formatShort, formatUnit } from '#shared/base/format';
  import { knobKey, knobsOf } from '#shared/estimation/design/noise-knobs';
  import type { Tuning } from '#shared/estimation/design/tune';
  import { valueLabel } from '#shared/model/files/model-settings';
  import { call } from '../../api/client';
  import { Task } from '../../api/task.svelte';
  import Check from '../../components/controls/Check.svelte';
  import Notice from '../../components/problems/Notice.svelte';
  import Problems from '../../components/problems/Problems.svelte';
  import TaskStatus from '../../components/problems/TaskStatus.svelte';
  import { estimate } from '../../state/estimate.svelte';
  import { modelMending } from '../mending';

  const task = new Task();
  let picked = $state<Record<string, boolean>>({});
  let answer = $state.raw<{ key: string; tuning: Tuning } | null>(null);

  const knobs = $derived(knobsOf(estimate.preview?.values ?? []));
  const chosen = $derived(
    knobs.map(knobKey).filter((key) => picked[key] ?? estimate.preview?.tuned.includes(key)),
  );
  const tuning = $derived(answer?.key === estimate.key ? answer.tuning : null);
  const determined = $derived(tuning?.noises.filter(({ lower }) => lower !== null) ?? []);

  async function tune(): Promise<void> {
    const { choices, key } = estimate;
    const found = await task.run('Tuning', (job) =>
      call('estimate.tune', { choices, noises: chosen, job }),
    );
    if (found) answer = { key, tuning: found };
  }

  const mending = modelMending(tune);

  function apply(): void {
    for (const { kind, name, value } of [...determined])
      estimate.set(kind, name, Number(value.toPrecision(4)));
    void estimate.run();
  }
</script>

<div>
  <h2>Tune the noise</h2>
  <p class="muted">
    Finds the noises under which these data are most likely, from the filter's innovations. It needs
    no truth.
  </p>
</div>
<section class="card" aria-label="Noises to tune">
  <table>
    <thead>
      <tr>
        <th>Tune</th><th class="number">Now</th><th class="number">Tuned</th><th class="number">
          95 %
        </th><th>Unit</th>
      </tr>
    </thead>
    <tbody>
      {#each knobs as knob (knobKey(knob))}
        {@const key = knobKey(knob)}
        {@const found = tuning?.noises.find((each) => knobKey(each) === key)}
        <tr>
          <th scope="row">
            <Check
              label={valueLabel(knob)}
              checked={chosen.includes(key)}
              onchange={(on) => (picked[key] = on)}
            />
          </th>
          <td class="number">{formatShort(knob.value, 3)}</td>
          <td class="number"><strong>{found ? formatNumber(found.value) : ''}</strong></td>
          <td class="number">
            {#if found}{found.lower === null
                ? 'not determined'
                : `${formatNumber(found.lower)} to ${formatNumber(found.upper)}`}{/if}
          </td>
          <td class="muted">{formatUnit(knob.unit)}</td>
        </tr>
      {/each}
    </tbody>
  </table>
</section>
<TaskStatus {task} {mending} />
{#if tuning}
  <Notice
    level={tuning.consistency.verdict === 'consistent' ? 'good' : 'note'}
    text="The log-likelihood rose from {tuning.startLogLikelihood?.toFixed(
      1,
    )} to {tuning.logLikelihood?.toFixed(1)}. {tuning.consistency.message}"
  />
  <Problems problems={tuning.problems} {mending} />
{/if}
<div class="row">
  <button disabled={chosen.length === 0 || task.busy} onclick={tune}>Tune the chosen noises</button>
  {#if determined.length > 0}<button class="primary" onclick={apply}>
      Use the tuned values
    </button>{/if}
</div>

<style>
  tbody :is(th, td) {
    font-weight: 400;
    vertical-align: middle;
  }
</style>
