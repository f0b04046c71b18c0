<!-- One frame of a model's drawing. -->
<script lang="ts">
  import type { Colour } from '#shared/base/plot/plot-spec';
  import type { Frame, Shape } from '#shared/model/drawing/drawing';
  import { colourVariable } from '../../plot/plot-style';

  /** One colour for each body; the truth's is dashed. */
  const { frame, colours, label }: { frame: Frame; colours: Colour[]; label: string } = $props();
  const [x, y, width, height] = $derived(frame.view);
</script>

{#snippet draw({ kind, numbers }: Shape)}
  {@const [a, b, c, d, angle = 0] = numbers}
  {#if kind === 'line'}
    <polyline points={numbers.join(' ')} />
  {:else if kind === 'circle'}
    <circle cx={a} cy={b} r={Math.abs(c)} />
  {:else}
    <rect
      x={-Math.abs(c) / 2}
      y={-Math.abs(d) / 2}
      width={Math.abs(c)}
      height={Math.abs(d)}
      transform="translate({a} {b}) rotate({(180 * angle) / Math.PI})"
    />
  {/if}
{/snippet}

<svg
  role="img"
  aria-label={label}
  viewBox="{x - Math.abs(width) / 2} {-y - Math.abs(height) / 2} {Math.abs(width)} {Math.abs(
    height,
  )}"
>
  <!-- A model's y points up. -->
  <g transform="scale(1 -1)">
    <g class="scenery">
      {#each frame.scenery as shape, i (i)}{@render draw(shape)}{/each}
    </g>
    {#each [...frame.bodies.entries()].reverse() as [index, body] (index)}
      <g class:truth={colours[index] === 'ink'} style:color="var({colourVariable(colours[index])})">
        {#each body as shape, i (i)}{@render draw(shape)}{/each}
      </g>
    {/each}
  </g>
</svg>

<style>
  svg {
    display: block;
    width: 100%;
    height: 100%;
  }

  polyline,
  circle,
  rect {
    fill: color-mix(in srgb, currentColor 12%, transparent);
    stroke: currentColor;
    stroke-linecap: round;
    stroke-linejoin: round;
    stroke-width: 2;
    vector-effect: non-scaling-stroke;
  }

  polyline,
  .truth :is(circle, rect),
  .scenery :is(circle, rect) {
    fill: none;
  }

  .scenery {
    color: var(--muted);
    opacity: 0.6;
  }

  .truth :is(polyline, circle, rect) {
    stroke-dasharray: 4 4;
    stroke-width: 1.5;
  }
</style>
