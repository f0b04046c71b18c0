<script lang="ts">
  import AnalysisView from './AnalysisView.svelte';
  import { CALIBRATIONS } from './forms';
</script>

<AnalysisView title="Calibrate" forms={CALIBRATIONS} />
