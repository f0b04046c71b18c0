/** Markup in which whatever is put in is text, unless it is markup already. */
export interface Html {
  markup: string;
}

type Content = Html | string | number | false | null | undefined | readonly Content[];

export const trusted = (markup: string): Html => ({ markup });

function markupOf(content: Content): string {
  if (typeof content === 'string' || typeof content === 'number')
    return String(content).replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);
  if (!content) return '';
  return 'markup' in content ? content.markup : content.map(markupOf).join('');
}

export function html(strings: TemplateStringsArray, ...contents: Content[]): Html {
  return trusted(
    strings.map((text, i) => text.replace(/\n\s+/g, '\n') + markupOf(contents[i])).join(''),
  );
}
