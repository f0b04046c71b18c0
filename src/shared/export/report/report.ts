import type { Exporter } from '../exporter';
import { html, trusted } from './html';
import { reportBody } from './report-body';
import style from './report.css?raw';

export const report: Exporter = {
  label: 'Printable report (HTML)',
  extension: 'html',
  options: [],
  write(profile) {
    const body = reportBody(profile);
    const { markup } = html`<!doctype html>
      <html lang="en">
        <head>
          <meta charset="utf-8" />
          <meta name="viewport" content="width=device-width, initial-scale=1" />
          <meta
            http-equiv="Content-Security-Policy"
            content="default-src 'none'; style-src 'unsafe-inline'"
          />
          <title>${profile.name}: sensor report</title>
          ${trusted(`<style>\n${style}</style>`)}
        </head>
        <body>
          ${body}
        </body>
      </html>`;
    return { text: `${markup}\n`, problems: [], page: { body: body.markup, style } };
  },
};
