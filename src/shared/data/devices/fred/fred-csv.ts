import { InputError } from '#shared/base/problems/input-error';
import { inSi, toSi } from '../../dataset/channel';
import { requireTime, type Dataset } from '../../dataset/dataset';
import { columnMeaning } from '../../meaning/column-header';
import { LOG_FIELDS, LOG_HEADER, LOG_STATUSES } from './fred-columns';

/** A log in the form that FRED's owners keep. `startMs` is the epoch time of its first row. */
export function* fredCsv(dataset: Dataset, startMs: number): Generator<string> {
  const { timeS } = requireTime(dataset);
  const [status, ...fields] = ['status', ...LOG_FIELDS].map((header) => {
    const wanted = columnMeaning(header, 0);
    const channel = dataset.channels.find(({ name }) => name === wanted.name);
    if (!channel?.unit || channel.unit === wanted.unit)
      return channel?.values.map((value) => value * channel.scale);
    return inSi(channel).map((value) => value / toSi(wanted).factor);
  });
  if (!fields.slice(0, 3).every(Boolean))
    throw new InputError('noColumn', "FRED's form needs the columns pwm, distance and pulses.");
  yield `${LOG_HEADER.join()}\n`;
  for (let row = 0; row < dataset.rows; row++) {
    const cells = fields.map((values) => (Number.isFinite(values?.[row]) ? values?.[row] : ''));
    if (cells[0] !== '')
      yield `${Math.round(startMs + 1000 * timeS[row])},${cells.join()},${LOG_STATUSES[status?.[row] ?? -1] ?? ''}\n`;
  }
}
