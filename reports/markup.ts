const ENTITIES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
  '\n': '&#10;',
};

/** Replaces what no terminal should obey and no XML file may hold. */
export function printable(text: string): string {
  return text.replace(/(?![\n\t])[\p{Cc}\p{Cs}\ufffe\uffff]/gu, '\ufffd');
}

/** For text and attribute values in XML, SVG and HTML. */
export function escape(text: string): string {
  return printable(text).replace(/[&<>"'\n]/g, (character) => ENTITIES[character]!);
}

/** An element whose attributes are escaped here. Its content is markup already. */
export function element(
  name: string,
  attributes: Record<string, string | number | undefined>,
  content?: string,
): string {
  const written = Object.entries(attributes)
    .filter(([, value]) => value !== undefined)
    .map(
      ([key, value]) =>
        ` ${key}="${typeof value === 'number' ? Math.round(value * 1000) / 1000 : escape(value!)}"`,
    )
    .join('');
  return content === undefined ? `<${name}${written}/>` : `<${name}${written}>${content}</${name}>`;
}

export function htmlTable(heading: string[], rows: string[][]): string {
  const row = (cell: string, texts: string[]): string =>
    `<tr>${texts.map((text) => element(cell, {}, escape(text))).join('')}</tr>`;
  return `<table><thead>${row('th', heading)}</thead><tbody>${rows.map((texts) => row('td', texts)).join('')}</tbody></table>`;
}
