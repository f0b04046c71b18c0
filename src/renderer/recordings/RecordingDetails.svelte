<script lang="ts">
  import type { RecordingEntry } from '#shared/api/results';
  import { formatBytes, formatCount, formatDuration, formatList } from '#shared/base/format';
  import type { Capture } from '#shared/data/recording-manifest';
  import NameAndNotes from '../components/controls/NameAndNotes.svelte';
  import RejectedLines from '../components/data/RejectedLines.svelte';
  import TimeFields from '../components/data/TimeFields.svelte';
  import Facts, { type Fact } from '../components/layout/Facts.svelte';
  import { browser } from '../state/browser.svelte';
  import { describeGaps, describeRate } from './summary-facts';

  const { entry }: { entry: RecordingEntry } = $props();

  function describeCapture(capture: Capture): string {
    if (capture.kind === 'serial') return `${capture.port} at ${capture.baudRate} baud`;
    if (capture.kind === 'computed') return capture.method;
    return capture.kind === 'import'
      ? formatList([capture.fileName, ...(capture.joined ?? [])])
      : capture.device;
  }
</script>

{#if entry.capture}
  {#key entry.id}
    <NameAndNotes
      name={entry.name}
      notes={entry.notes}
      onchange={(change) => browser.update(change)}
    />
  {/key}
  {#if browser.opened}
    {@const { summary, settings, folder } = browser.opened}
    {@const { rows, durationS, gaps, rejectedLines } = summary}
    {@const facts: Fact[] = [
      ['Source', describeCapture(entry.capture)],
      ['Rows', formatCount(rows)],
      ['Duration', durationS === null ? '–' : formatDuration(durationS)],
      ['Rate', describeRate(summary), durationS === null],
      ['Clock', summary.clock?.text ?? '–'],
      ['Gaps', describeGaps(summary), gaps.length > 0],
      ['Rejected', formatCount(rejectedLines, 'line'), rejectedLines > 0],
      ['On disk', formatBytes(entry.bytes)],
    ]}
    <Facts {facts} />
    <RejectedLines examples={summary.rejectedExamples} />
    <TimeFields {summary} {settings} onchange={(next) => browser.update({ settings: next })} />
    <label>Folder <input readonly value={folder} /></label>
  {/if}
{/if}
