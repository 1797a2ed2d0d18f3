// The sample of the documents that are printed and signed.
import { escape, htmlOf, type Cell } from '../markup.js';

const STYLE = `
body{font:10pt/1.4 "Liberation Sans",Arial,sans-serif;color:#111;max-width:190mm;margin:16px auto;padding:0 12px;overflow-wrap:break-word}
h1{font-size:19pt;margin:0 0 4pt}h2{font-size:13pt;margin:18pt 0 6pt;border-bottom:1.5px solid #111}h3{font-size:10.5pt;margin:12pt 0 4pt}
h2,h3,thead,.head:not(.alone){break-after:avoid}tr,figure,.signatures{break-inside:avoid}article>:not(figure){break-inside:avoid}article>:not(figure,:last-child){break-after:avoid}.matrix tr{break-inside:auto}li{break-inside:avoid}
p{margin:5pt 0}a{color:inherit}small{display:block;color:#444;font-size:8pt}code{font-size:8pt;overflow-wrap:anywhere}.reason{color:#7f1d1d}
table{border-collapse:collapse;width:100%;margin:5pt 0;font-size:9pt}
th,td{text-align:left;vertical-align:top;padding:2.5pt 8pt 2.5pt 0;border-bottom:.5px solid #bbb;min-width:13mm}
thead th{border-bottom:1px solid #111}.title th{font-size:10.5pt;padding-top:10pt;border:0}.facts th{width:34mm}
td .whole{white-space:nowrap}td ul{list-style:none;margin:0;padding:0}td li+li{margin-top:2pt}
.matrix,.results{table-layout:fixed}.matrix th:nth-child(1){width:26%}.matrix th:nth-child(2){width:15%}
.results col:nth-child(1){width:34%}.results col:nth-child(2){width:20%}.results col:nth-child(4){width:12%}.results col:nth-child(5){width:13%}
.results .head td{background:#f1f1f1;border-top:1px solid #888}.results .figure td:first-child{padding-left:10pt}
.verdict{white-space:nowrap}.pass{color:#14532d}.fail{color:#b91c1c}.error,.inconclusive,.not-run{color:#854d0e}.not-applicable{font-weight:400}
.conclusion{border:2px solid #111;padding:6pt 12pt}.conclusion .lead{font-size:15pt}.conclusion ul{margin:4pt 0;padding-left:14pt}
figure{margin:6pt 0}figure svg{max-width:100%;height:auto}
.signatures{table-layout:fixed}.signatures th:nth-child(odd){width:17%}.signatures td{height:14mm;border:.5px solid #111;padding:3pt}.end{text-align:center;margin-top:14pt}
@media print{body{max-width:none;margin:0;padding:0;print-color-adjust:exact}a{text-decoration:none}.screen{display:none}}`;

export const paragraph = (text: string): string => `<p>${escape(text)}</p>`;

/** An id such as PM-04 is not broken at its hyphen. */
export const withWholeIds = (text: string): string =>
  escape(text).replace(/\b[A-Z]+-\d+\b/g, '<span class="whole">$&</span>');

export function bullets(items: readonly string[], most = Infinity): string {
  const shown = items.length > most ? [...items.slice(0, most), `And ${items.length - most} more.`] : items;
  return shown.length === 0 ? '' : `<ul>${shown.map((item) => `<li>${escape(item)}</li>`).join('')}</ul>`;
}

/** A fact without a value is left out. */
export function facts(rows: readonly [name: string, value: Cell | undefined][]): string {
  const html = rows.map(([name, value]) =>
    value ? `<tr><th>${escape(name)}</th><td>${htmlOf(value)}</td></tr>` : '',
  );
  return `<table class="facts">${html.join('')}</table>`;
}

export function signatures(roles: readonly string[]): string {
  const rows = roles.map((role) => `<tr><td>${escape(role)}</td><td></td><td></td><td></td></tr>`);
  return `<table class="signatures"><thead><tr><th>Role</th><th>Name</th><th>Date</th><th>Signature</th></tr></thead>${rows.join('')}</table>`;
}

export function describeTime(time: string | undefined): string | undefined {
  return time?.replace(/T(.{8}).*/, ' $1 UTC');
}

/** Every printed page carries the id, its number and the number of pages. */
export function documentHtml(
  title: string,
  id: string,
  sections: readonly [title: string, html: string][],
): string {
  const margin = 'font:8pt Arial,sans-serif;color:#444';
  const footer = `${title} ${id}`.replace(/[^\w -]/g, '');
  const body = sections.map(
    ([name, html], index) => `<section><h2>${index + 1} ${escape(name)}</h2>\n${html}</section>`,
  );
  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${escape(`${title} ${id}`)}</title>
<style>${STYLE}
@page{size:A4;margin:16mm 15mm 18mm;@bottom-left{content:"${footer}";${margin}}@bottom-right{content:"Page " counter(page) " of " counter(pages);${margin}}}
</style></head><body>
<h1>${escape(title)}</h1>${paragraph(`No. ${id}`)}
${body.join('\n')}
<p class="end">End of the report</p>
</body></html>
`;
}
