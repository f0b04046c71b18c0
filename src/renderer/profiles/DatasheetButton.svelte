<script lang="ts">
  import Pencil from '@lucide/svelte/icons/pencil';
  import { formatShort } from '#shared/base/format';
  import { InputError } from '#shared/base/problems/input-error';
  import { parsePositive } from '#shared/base/units/parse-value';
  import { QUANTITIES } from '#shared/base/units/quantities';
  import {
    DATASHEET_METHOD,
    givenNoise,
    INERTIAL_NAMES,
    INERTIAL_SENSORS,
    parseFigure,
    type GivenFigures,
  } from '#shared/profile/given-noise';
  import { coefficientUnit } from '#shared/profile/noise/coefficient-units';
  import { MAIN_TERMS, TERM_SHAPES } from '#shared/profile/noise/terms';
  import { newProfile } from '#shared/profile/profile';
  import { call } from '../api/client';
  import { Task } from '../api/task.svelte';
  import ValueField from '../components/controls/ValueField.svelte';
  import Modal from '../components/layout/Modal.svelte';
  import TaskStatus from '../components/problems/TaskStatus.svelte';
  import { library } from '../state/library.svelte';
  import { showProfile } from '../state/shown-profile.svelte';

  const USUAL_RATE_HZ = 100;

  const task = new Task();
  let open = $state(false);
  let name = $state('Datasheet');
  let rateHz = $state<number | undefined>(USUAL_RATE_HZ);
  const figures = $state<GivenFigures>({ gyro: {}, accel: {} });

  /** A datasheet's bare number is seldom in SI. */
  function withUnit(text: string): string {
    if (Number.isNaN(Number(text))) return text;
    throw new InputError('badValue', 'Add its unit, as the datasheet has it.');
  }

  async function save(): Promise<void> {
    await task.run('Saving', async () => {
      if (document.querySelector('dialog [aria-invalid=true]') || !rateHz)
        throw new InputError(
          'badValue',
          'Give a rate, and correct any field that is marked in red.',
        );
      const noise = givenNoise(figures, rateHz, DATASHEET_METHOD, new Date().toISOString());
      const profile = { ...newProfile(name.trim()), noise };
      const known = library.profiles.find(
        (each) => !each.builtIn && each.profile?.name === profile.name,
      );
      if (known) await call('profiles.addNoise', { id: known.id, noise });
      showProfile((known ?? (await call('profiles.create', { profile }))).id);
      open = false;
    });
  }
</script>

<button onclick={() => (open = true)}><Pencil />Enter a datasheet…</button>

{#if open}
  <Modal wide title="A profile from a datasheet" onclose={() => (open = false)}>
    <p class="muted">
      Type each figure with its unit, and it is converted to SI. B and K may be left out, but
      Kalibr, OpenVINS and ORB-SLAM3 need K. A profile that has this name already gets these figures
      in place of its own.
    </p>
    <div class="fields">
      {#each INERTIAL_NAMES as sensor (sensor)}
        {@const { label, quantity, examples } = INERTIAL_SENSORS[sensor]}
        {#each MAIN_TERMS as term (term)}
          <ValueField
            label="{label} {TERM_SHAPES[term].label.toLowerCase()} {TERM_SHAPES[term].symbol}"
            placeholder="such as {examples[term]}"
            value={figures[sensor][term]}
            parse={(text) => parseFigure(withUnit(text), sensor, term)}
            format={(value) =>
              `${formatShort(value)} ${coefficientUnit(term, QUANTITIES[quantity].si)}`}
            onchange={(value) => (figures[sensor][term] = value)}
          />
        {/each}
      {/each}
      <ValueField
        label="Sample rate (Hz)"
        value={rateHz}
        parse={(text) => parsePositive(text, 'frequency')}
        onchange={(value) => (rateHz = value)}
      />
      <label>Profile name <input maxlength="200" bind:value={name} /></label>
    </div>
    <TaskStatus {task} />
    {#snippet actions()}
      <button onclick={() => (open = false)}>Close</button>
      <button class="primary" disabled={task.busy || !name.trim()} onclick={save}>
        Make the profile
      </button>
    {/snippet}
  </Modal>
{/if}

<style>
  .fields {
    display: grid;
    grid-template-columns: repeat(3, 1fr);
    gap: 10px;
  }
</style>
