<script lang="ts">
  import { parsePositive, parseWhole } from '#shared/base/units/parse-value';
  import { MOST_SEED } from '#shared/estimation/filters/filter-settings';
  import Check from '../../components/controls/Check.svelte';
  import Select from '../../components/controls/Select.svelte';
  import ValueField from '../../components/controls/ValueField.svelte';
  import SpanFields from '../../components/data/SpanFields.svelte';
  import { estimate } from '../../state/estimate.svelte';
  import { profileOptions, recordingOptions } from '../../state/library-options';

  const { data, span, durationS, seed, uncertain, profile, settings } = $derived(estimate.choices);
  const scenarios = $derived(estimate.model?.scenarios ?? []);
  const scenario = $derived(scenarios.find(({ name }) => name === settings.scenario));
</script>

<Select
  label="Data"
  options={[[null, 'A simulation'], ...recordingOptions()]}
  value={data}
  onchange={(id) => estimate.chooseData(id)}
/>
{#if data === null}
  <div class="pair">
    <ValueField
      label="Duration (s)"
      placeholder={String(scenario?.durationS ?? 10)}
      value={durationS}
      parse={(text) => parsePositive(text, 'time')}
      onchange={(value) => estimate.change({ durationS: value })}
    />
    <ValueField
      label="Seed"
      placeholder="1"
      value={seed}
      parse={(text) => parseWhole(text, 0, MOST_SEED)}
      onchange={(value) => estimate.change({ seed: value })}
    />
  </div>
  {#if estimate.model?.parameters.some((each) => each.uncertain)}
    <Check
      label="Draw an uncertain plant"
      checked={uncertain}
      onchange={(on) => estimate.change({ uncertain: on })}
    />
  {/if}
{:else}
  <SpanFields {span} onchange={(next) => estimate.change({ span: next })} />
{/if}
{#if scenarios.length > 0}
  <Select
    label="Scenario"
    options={[
      ...(data === null ? [] : [[undefined, 'None'] as const]),
      ...scenarios.map(({ name }) => [name, name] as const),
    ]}
    value={settings.scenario ?? (data === null ? scenarios[0].name : undefined)}
    onchange={(name) => estimate.changeSettings({ scenario: name })}
  />
{/if}
<Select
  label="Noise from"
  options={profileOptions()}
  value={profile}
  onchange={(id) => estimate.change({ profile: id })}
/>
