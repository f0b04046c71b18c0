<script lang="ts">
  import { estimate } from '../state/estimate.svelte';
  import FilterView from './FilterView.svelte';
  import OrientationView from './OrientationView.svelte';
</script>

<div id="filter-view" hidden={estimate.orienting}><FilterView /></div>
<div hidden={!estimate.orienting}><OrientationView /></div>

<style>
  div {
    height: 100%;
  }
</style>
