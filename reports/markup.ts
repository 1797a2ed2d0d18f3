// Keeps users' text as text in terminals, HTML and XML.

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

/** Text, or else markup that is safe already. */
export type Cell = string | { html: string };

export const htmlOf = (cell: Cell): string => (typeof cell === 'string' ? escape(cell) : cell.html);

/** `subject` lets `verify` find the verdict on the page, and hold it to the journal. */
export function verdictMark(verdict: string, subject?: string): { html: string } {
  return { html: element('b', { class: `verdict ${verdict}`, 'data-of': subject }, escape(verdict)) };
}

/** Both the test report and Allure's page answer to this address. */
export const scenarioLink = (index: number, page = '', text = `S${index + 1}`): string =>
  element('a', { href: `${page}#scenario-${index + 1}` }, escape(text));

/** In print, a title repeats on each page with the heading. */
export function tableHead(heading: string[], title?: string): string {
  const first = title ? `<tr class="title"><th colspan="${heading.length}">${escape(title)}</th></tr>` : '';
  return `<thead>${first}<tr>${heading.map((name) => `<th>${escape(name)}</th>`).join('')}</tr></thead>`;
}

export function htmlTable(heading: string[], rows: Cell[][], title?: string): string {
  const body = rows.map((cells) => `<tr>${cells.map((cell) => `<td>${htmlOf(cell)}</td>`).join('')}</tr>`);
  return `<table>${tableHead(heading, title)}<tbody>${body.join('')}</tbody></table>`;
}
