import { isComment, type LineFormat } from './line-format';

/** A format that reads each line once it is respelled. A line that cannot be, null, is rejected. */
export function respelled(
  inner: LineFormat,
  remark: string,
  respell: (line: string) => string | null,
): LineFormat {
  return {
    get source() {
      return { ...inner.source, description: `${inner.source.description}, ${remark}` };
    },
    read(line, emit, arrivalS) {
      const text = respell(line);
      if (text !== null) return inner.read(text, emit, arrivalS);
      return !isComment(line) && /\d/.test(line) ? 'damaged' : 'foreign';
    },
    blank: () => inner.blank?.(),
    flush: (emit) => inner.flush(emit),
  };
}
