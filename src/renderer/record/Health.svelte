<script lang="ts">
  import type { PortStatus, RecorderStatus } from '#shared/api/results';
  import {
    formatBytes,
    formatCount,
    formatDuration,
    formatList,
    formatNumber,
    formatPercent,
  } from '#shared/base/format';
  import { portLabel } from '#shared/data/joining/join-ports';
  import RejectedLines from '../components/data/RejectedLines.svelte';
  import Facts, { type Fact } from '../components/layout/Facts.svelte';

  const { status }: { status: RecorderStatus } = $props();

  const rate = (rateHz?: number | null): string => (rateHz ? `${formatNumber(rateHz, 4)} Hz` : '–');
  const portFact = ({ rows, rateHz }: PortStatus, index: number): Fact => [
    portLabel(index),
    `${formatCount(rows, 'row')}, ${rate(rateHz)}`,
  ];

  const facts = $derived.by((): Fact[] => {
    const { elapsedS, durationS, running, rows, gaps, rejected, recent, bytesOnDisk } = status;
    const { rateHz, jitter, timeBasis, format } = recent?.summary ?? {};
    const clipped = recent?.clipped ?? [];
    const left = durationS && formatDuration(Math.max(0, Math.ceil(durationS - elapsedS)));
    return [
      ['Elapsed', formatDuration(Math.floor(elapsedS))],
      ['Time left', running ? left || 'until stopped' : '–'],
      ...(status.ports.length > 1
        ? status.ports.map(portFact)
        : [['Rows', formatCount(rows)] as Fact, ['Rate', rate(rateHz)] as Fact]),
      ['Jitter', typeof jitter === 'number' ? formatPercent(Number(jitter.toFixed(4))) : '–'],
      ['Gaps', formatCount(gaps), gaps > 0],
      ['Rejected lines', formatCount(rejected.count), rejected.count > 0],
      ['Clipping', formatList(clipped) || 'none', clipped.length > 0],
      ['Markers', formatCount(status.markers)],
      ['On disk', formatBytes(bytesOnDisk)],
      ['Clock', timeBasis ?? '–'],
      ['Format', format ?? 'not known yet'],
    ];
  });
</script>

<h2>Health</h2>
<Facts {facts} />
<RejectedLines examples={status.rejected.examples} />
