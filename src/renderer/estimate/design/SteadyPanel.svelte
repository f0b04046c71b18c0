<script lang="ts">
  import { untrack } from 'svelte';
  import type { CallResults } from '#shared/api/calls';
  import { formatShort, formatUnit } from '#shared/base/format';
  import { parseNumber, parsePositive } from '#shared/base/units/parse-value';
  import { steadyMatrices, steadyVerdicts } from '#shared/estimation/design/describe-design';
  import { own } from '#shared/model/files/model-settings';
  import { call } from '../../api/client';
  import { Task } from '../../api/task.svelte';
  import ValueField from '../../components/controls/ValueField.svelte';
  import Facts from '../../components/layout/Facts.svelte';
  import Modal from '../../components/layout/Modal.svelte';
  import Problems from '../../components/problems/Problems.svelte';
  import TaskStatus from '../../components/problems/TaskStatus.svelte';
  import ProfileSaver from '../../profiles/ProfileSaver.svelte';
  import { estimate } from '../../state/estimate.svelte';
  import { library } from '../../state/library.svelte';
  import { modelMending } from '../mending';

  const { visible }: { visible: boolean } = $props();
  const task = new Task();
  let dt = $state<number>();
  let inputValues = $state.raw<Record<string, number | undefined>>({});
  let steady = $state.raw<CallResults['estimate.steadyState'] | null>(null);
  let saving = $state(false);

  const inputs = $derived(estimate.model?.linear ? [] : (estimate.model?.inputs ?? []));

  const mending = modelMending(undefined, {
    operatingInput: (value, { of = [] }) =>
      (inputValues = { ...inputValues, [of[0]]: parseNumber(value) }),
  });

  $effect(() => {
    if (!visible) return;
    const at = {
      dt,
      inputs: inputs.map(({ name }): [string, number] => [name, own(inputValues, name) ?? 0]),
    };
    void estimate.key;
    void untrack(async () => {
      const found = await task.run('Solving', (job) =>
        call('estimate.steadyState', { ...at, choices: estimate.choices, job }),
      );
      if (found || task.error) steady = found ?? null;
    });
  });
</script>

<div class="row">
  <div class="grow">
    <h2>Steady state</h2>
    <p class="muted">
      The matrices of one step, and the covariance and gain that a Kalman filter settles to, in the
      model's units. A simulation's scenario is left out.
    </p>
  </div>
  <button disabled={!steady} onclick={() => (saving = true)}>Save for export…</button>
</div>
<div class="fields">
  <ValueField
    label="Step (s)"
    placeholder={steady ? formatShort(steady.dt) : ''}
    value={dt}
    parse={(text) => parsePositive(text, 'time')}
    onchange={(value) => (dt = value)}
  />
  {#each inputs as { name, unit } (name)}
    <ValueField
      label="At {name}{unit ? ` (${formatUnit(unit)})` : ''}"
      placeholder="0"
      value={own(inputValues, name)}
      parse={parseNumber}
      onchange={(value) => (inputValues = { ...inputValues, [name]: value })}
    />
  {/each}
</div>
{#if !steady || task.error}<TaskStatus {task} {mending} />{/if}
{#if steady}
  <Problems problems={steady.problems} {mending} />
  <div class="row matrices">
    <section class="card" aria-label="Tests">
      <h3>The system, unfiltered</h3>
      <Facts facts={steadyVerdicts(steady)} />
    </section>
    {#each steadyMatrices(steady) as { title, rows, columns, values } (title)}
      <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
      <section class="card" aria-label={title} tabindex="0">
        <h3>{title}</h3>
        <table>
          <thead>
            <tr>
              <td></td>{#each columns as name (name)}<th class="number">{name}</th>{/each}
            </tr>
          </thead>
          <tbody>
            {#each values as row, i (i)}
              <tr>
                <th scope="row" class="muted small">{rows[i]}</th>{#each row as value, j (j)}<td
                    class="number"
                  >
                    {formatShort(value, 5)}
                  </td>{/each}
              </tr>
            {/each}
          </tbody>
        </table>
      </section>
    {/each}
  </div>
{/if}

{#if saving && steady}
  {@const { stored } = steady}
  <Modal title="Save the matrices" onclose={() => (saving = false)}>
    <ProfileSaver
      suggested={library.profiles.find(
        ({ id, builtIn }) => id === estimate.choices.profile && !builtIn,
      )?.profile?.name ?? stored.model}
      effect={(profile) =>
        `${profile ? 'Adds this filter to that profile' : 'A new profile with this filter'}, from where it exports as C, Python, MATLAB, JSON or a report.`}
      add={async (id) => {
        await call('profiles.addResults', { id, results: { filters: [stored] } });
        saving = false;
      }}
    />
    {#snippet actions()}<button onclick={() => (saving = false)}>Close</button>{/snippet}
  </Modal>
{/if}

<style>
  .fields {
    display: grid;
    grid-template-columns: repeat(auto-fill, 140px);
    gap: 8px;
  }

  .matrices {
    align-items: stretch;
  }

  section {
    flex: 1 1 auto;
    overflow-x: auto;
  }

  tbody th {
    font-weight: 500;
    overflow-wrap: normal;
  }
</style>
