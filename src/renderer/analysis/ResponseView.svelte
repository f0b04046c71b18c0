<script lang="ts">
  import AnalysisView from './AnalysisView.svelte';
  import { RESPONSES } from './forms';
</script>

<AnalysisView title="Response" forms={RESPONSES} />
