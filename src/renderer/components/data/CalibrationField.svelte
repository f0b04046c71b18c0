<!-- Applies a profile's calibrations to a recording or a live stream. The stored samples stay raw. -->
<script lang="ts">
  import type { ReadSettings } from '#shared/data/meaning/settings';
  import { correctionsOf } from '#shared/profile/store-results';
  import { library } from '../../state/library.svelte';
  import Select from '../controls/Select.svelte';

  const {
    settings,
    onchange,
  }: { settings: ReadSettings; onchange: (settings: ReadSettings) => void } = $props();
  const applied = $derived(settings.corrections ?? []);
  const options = $derived(
    library.profiles.flatMap(({ profile }) =>
      profile?.calibrations?.length
        ? [[JSON.stringify(correctionsOf(profile)), profile.name] as const]
        : [],
    ),
  );
</script>

{#if options.length > 0 || applied.length > 0}
  <Select
    label="Calibration"
    options={[['[]', 'None'], ...options]}
    value={JSON.stringify(applied)}
    missing="As it was when applied"
    onchange={(text) => onchange({ ...settings, corrections: JSON.parse(text) })}
  />
{/if}
