/** HTML in which all text has been escaped. Only `markup` makes it. */
export interface Markup {
  readonly html: string;
}

type Content = Markup | string | number | false | undefined | readonly Content[];

function render(content: Content): string {
  if (content === false || content === undefined) return '';
  if (typeof content !== 'object')
    return String(content).replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
  return 'html' in content ? content.html : content.map(render).join('');
}

/** A template whose values stay text, unless they are markup themselves. */
export function markup(parts: TemplateStringsArray, ...values: readonly Content[]): Markup {
  return { html: parts.map((part, i) => part + render(values[i])).join('') };
}
