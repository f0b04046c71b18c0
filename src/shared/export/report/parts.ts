/** The pieces that every section of the report is made of. Figures and tables are numbered by the style sheet. */
import type { PlotSpec } from '#shared/base/plot/plot-spec';
import { withAdvice, type Problem } from '#shared/base/problems/problem';
import type { Fact } from '#shared/profile/describe-results';
import { html, type Html } from './html';
import { svgPlot } from './svg-plot';

/** The first row holds the headings. */
export function table([headings = [], ...rows]: (string | Html)[][], caption?: string): Html {
  return html`<table>
    ${
      caption &&
      html`<caption>
        ${caption}
      </caption>`
    }
    <thead>
      <tr>
        ${headings.map((cell) => (cell ? html`<th>${cell}</th>` : html`<td></td>`))}
      </tr>
    </thead>
    <tbody>
      ${rows.map(
        (row) =>
          html`<tr>
            ${row.map((cell) => html`<td>${cell}</td>`)}
          </tr>`,
      )}
    </tbody>
  </table>`;
}

export function factList(facts: Fact[]): Html {
  return html`<dl>
    ${facts.map(
      ([label, value]) =>
        html`<dt>${label}</dt>
          <dd>${value}</dd>`,
    )}
  </dl>`;
}

export function figures(plots: PlotSpec[]): Html {
  return html`<div class="figures">
    ${plots.map(
      (plot) =>
        html`<figure>
          ${svgPlot(plot)}
          <figcaption>${plot.title}.</figcaption>
        </figure>`,
    )}
  </div>`;
}

export function warningList(problems: Problem[]): Html | false {
  return (
    problems.length > 0 &&
    html`<div class="warnings">
      <h3>Warnings</h3>
      <ul>
        ${problems.map((problem) => html`<li>${withAdvice(problem)}</li>`)}
      </ul>
    </div>`
  );
}
