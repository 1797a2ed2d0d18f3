// The script in report.html that makes links work alike under Allure 2 and Allure 3.

/**
 * It leads the address `#scenario-3` to that scenario's page, whose own address is new each time that
 * Allure runs. It also makes the links that Allure 3 shows as mere text, since they have no host.
 */
export const LINKS_SCRIPT = `<script>{
const data = () => window.reportData ?? window.allureReportData ?? {};
const read = (name) => JSON.parse(new TextDecoder().decode(Uint8Array.from(atob(data()[name]), (letter) => letter.charCodeAt(0))));
const follow = () => {
  const [, number] = /^#scenario-(\\d+)$/.exec(location.hash) ?? [];
  if (!number) return;
  for (const name of Object.keys(data()).filter((name) => /^data\\/test-(cases|results)\\//.test(name))) {
    const { uid, id, retry, isRetry, labels } = read(name);
    if ((isRetry ?? retry) || !labels.some((label) => label.name === 'scenario' && label.value === number)) continue;
    for (const panel of document.querySelectorAll('#safeside details')) panel.open = false;
    return location.replace(location.href.replace(/#.*/, uid ? '#testresult/' + uid : '#' + id));
  }
};
const mend = () => {
  const rows = document.querySelectorAll('[data-testid=test-result-meta-link]');
  const name = 'data/test-results/' + /[0-9a-f]{32}/.exec(location.hash) + '.json';
  if (rows.length === 0 || !data()[name]) return;
  const { links } = read(name);
  for (const row of rows) {
    const text = row.querySelector('span');
    const link = links.find(({ name }) => name === text?.textContent);
    if (!link) continue;
    const anchor = row.querySelector('a') ?? row.appendChild(document.createElement('a'));
    text.style.display = 'none';
    if (anchor.getAttribute('href') === link.url) continue;
    Object.assign(anchor, { href: link.url, target: '_blank', className: text.className, textContent: link.name });
  }
};
addEventListener('hashchange', follow);
addEventListener('DOMContentLoaded', follow);
new MutationObserver(mend).observe(document.body, { childList: true, characterData: true, subtree: true });
}</script>`;
