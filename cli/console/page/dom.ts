// Text only ever becomes text nodes and attribute values, so no name can be markup.
type Attributes = Record<string, string | number | undefined>;
type Child = Node | string;

function filled<T extends Element>(element: T, attributes: Attributes, children: Child[]): T {
  for (const [name, value] of Object.entries(attributes))
    if (value !== undefined) element.setAttribute(name, String(value));
  for (const child of children) element.append(child);
  return element;
}

export const html = (name: string, attributes: Attributes = {}, ...children: Child[]): HTMLElement =>
  filled(document.createElement(name), attributes, children);

export const svg = (name: string, attributes: Attributes = {}, ...children: Child[]): SVGElement =>
  filled(document.createElementNS('http://www.w3.org/2000/svg', name), attributes, children);

export const path = (d: string, style: string): SVGElement => svg('path', { d, class: style });

export const label = (x: number, y: number, text: string, style = ''): SVGElement =>
  svg('text', { x, y, class: style }, text);

export const byId = <T extends Element = HTMLElement>(id: string): T => document.querySelector<T>(`#${id}`)!;

export function show(id: string, isShown: unknown): void {
  byId(id).hidden = !isShown;
}

/** Writing the same text again would make a screen reader repeat it. */
export function say(id: string, text: string): void {
  if (byId(id).textContent !== text) byId(id).textContent = text;
}

const listed = new WeakMap<Element, string>();

/** Leaves a list alone unless its options have changed, so that one that is open stays open. */
export function setOptions(
  list: Element,
  options: readonly (string | [value: string, text: string])[],
): void {
  if (listed.get(list) === JSON.stringify(options)) return;
  listed.set(list, JSON.stringify(options));
  const pairs = options.map((option) => (typeof option === 'string' ? [option, option] : option));
  list.replaceChildren(...pairs.map(([value, text]) => html('option', { value }, text!)));
}

export function setRows(id: string, heading: string[], rows: { cells: string[]; style?: string }[]): void {
  const row = (name: string, cells: string[], style?: string): HTMLElement =>
    html('tr', { class: style }, ...cells.map((cell) => html(name, {}, cell)));
  byId(id).replaceChildren(
    ...(rows.length > 0 ? [row('th', heading)] : []),
    ...rows.map(({ cells, style }) => row('td', cells, style)),
  );
}

/** `12:03.4` */
export function clockText(timeMs: number, decimals = 1): string {
  const units = Math.floor(timeMs / 10 ** (3 - decimals)) / 10 ** decimals;
  return `${Math.floor(units / 60)}:${(units % 60).toFixed(decimals).padStart(3 + decimals, '0')}`;
}
