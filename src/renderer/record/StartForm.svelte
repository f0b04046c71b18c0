<!-- What to record: one port or several, and for how long. -->
<script lang="ts" module>
  import { parsePositive } from '#shared/base/units/parse-value';
  import { call } from '../api/client';
  import { library } from '../state/library.svelte';
  import DeviceFields, { DeviceChoice } from './DeviceFields.svelte';
  import { recorder } from '../state/recorder.svelte';

  export class RecordingPlan {
    choices = $state.raw([new DeviceChoice()]);
    name = $state('');
    duration = $state('');
    preset = $state<string | null>(null);
    readonly defaultName = $derived(
      `${this.choices[0].label('Recording')} ${library.recordings.length + 1}`,
    );

    choosePreset(id: string | null): void {
      const [first] = this.choices;
      const { baudRate = first.baudRate, textOptions = {} } =
        library.presets.find((entry) => entry.id === id)?.preset ?? {};
      [this.preset, first.baudRate, first.textOptions] = [id, baudRate, textOptions];
    }

    async start(): Promise<void> {
      const { choices, name, duration, preset } = this;
      recorder.status = await call('recorder.start', {
        ports: choices.map(({ port }) => port),
        presets: preset === null ? [] : [{ name: preset, options: {} }],
        name: name.trim() || this.defaultName,
        durationS: duration.trim() ? parsePositive(duration, 'time') : null,
      });
    }
  }
</script>

<script lang="ts">
  import { MOST_PORTS } from '#shared/api/call-arguments';
  import { portLabel } from '#shared/data/joining/join-ports';
  import Select from '../components/controls/Select.svelte';

  const { plan }: { plan: RecordingPlan } = $props();
  const presets = $derived(
    library.presets.flatMap(({ id, preset }) => (preset ? [[id, preset.name] as const] : [])),
  );
</script>

{#if presets.length > 0}
  <Select
    label="Preset"
    options={[[null, 'None'], ...presets]}
    value={plan.preset}
    onchange={(id) => plan.choosePreset(id)}
  />
{/if}
{#each plan.choices as choice, index (choice)}
  <section class="stack" aria-label={portLabel(index)}>
    {#if plan.choices.length > 1}
      <div class="row">
        <h3 class="grow">{portLabel(index)}</h3>
        <button
          type="button"
          class="quiet"
          aria-label="Remove {portLabel(index)}"
          onclick={() => (plan.choices = plan.choices.toSpliced(index, 1))}
        >
          Remove
        </button>
      </div>
    {/if}
    <DeviceFields {choice} />
  </section>
{/each}
<button
  type="button"
  disabled={plan.choices.length >= MOST_PORTS}
  onclick={() => (plan.choices = [...plan.choices, new DeviceChoice()])}
>
  Add a port
</button>
<label>Name <input placeholder={plan.defaultName} maxlength="200" bind:value={plan.name} /></label>
<label>
  Duration <input placeholder="until stopped, or 30min, 5h" bind:value={plan.duration} />
</label>
