<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import { untrack } from 'svelte';
  import { parsePositive } from '#shared/base/units/parse-value';
  import type { GeneratedCode } from '#shared/export/c-filter/generate-c';
  import type { Precision } from '#shared/export/c-filter/precision';
  import { call } from '../../api/client';
  import { saveBlob } from '../../api/download';
  import { Task } from '../../api/task.svelte';
  import Select from '../../components/controls/Select.svelte';
  import ValueField from '../../components/controls/ValueField.svelte';
  import Problems from '../../components/problems/Problems.svelte';
  import TaskStatus from '../../components/problems/TaskStatus.svelte';
  import { estimate } from '../../state/estimate.svelte';
  import { modelMending } from '../mending';

  const PRECISIONS = [
    ['double', 'double, for a computer'],
    ['float', 'float, for an Arduino'],
  ] as const;

  const { visible }: { visible: boolean } = $props();
  const task = new Task();
  let precision = $state<Precision>('double');
  let dt = $state<number>();
  let code = $state.raw<GeneratedCode | null>(null);

  const mending = modelMending();

  $effect(() => {
    if (!visible) return;
    const asked = { precision, dt };
    void estimate.runKey;
    void untrack(async () => {
      code = null;
      const made = await task.run('Writing', (job) =>
        call('estimate.codegen', { ...asked, choices: estimate.choices, job }),
      );
      if (made) code = made;
    });
  });
</script>

<div>
  <h2>C code</h2>
  <p class="muted">
    The KF or EKF with the values of Setup, in C99. A simulation's scenario is left out. For an
    Arduino, put both files beside the sketch.
  </p>
</div>
<div class="row fields">
  <Select
    label="Numbers"
    options={PRECISIONS}
    value={precision}
    onchange={(chosen) => (precision = chosen)}
  />
  <ValueField
    label="Usual step (s)"
    placeholder="as in Setup"
    value={dt}
    parse={(text) => parsePositive(text, 'time')}
    onchange={(value) => (dt = value)}
  />
  <span class="grow"></span>
  {#each code?.files ?? [] as { name, text } (name)}
    <button onclick={() => saveBlob([text], name.slice(0, -2), name.slice(-1))}>
      <Download />Save {name}
    </button>
  {/each}
</div>
<TaskStatus {task} {mending} />
<Problems problems={code?.problems ?? []} {mending} />
{#each code?.files ?? [] as { name, text } (name)}
  <section class="stack" aria-label={name}>
    <h3>{name}</h3>
    <pre>{text}</pre>
  </section>
{/each}

<style>
  .fields {
    align-items: end;
  }

  pre {
    white-space: pre-wrap;
    overflow-wrap: anywhere;
  }
</style>
