import { once } from 'node:events';
import { cpSync, readFileSync, symlinkSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { DEMONSTRATIONS } from '../../cli/console/demonstrations.js';
import { evidenceOf, feature, folderWith, ROOT, run, safeside, until } from '../support/bench.js';
import { viewerAt, withConsole } from '../support/console.js';
import { needs } from '../support/needs.js';
import { PICKS_UP, realRelayBench, relayBench } from '../support/relay.js';

const RUN = ['run', '--console', '--no-report', '--out', 'out'];

async function statusOf(address, path, headers = {}) {
  const [response] = await once(
    get({ host: '127.0.0.1', port: new URL(address).port, path, headers }),
    'response',
  );
  return response.resume().statusCode;
}

test('the console lets in only its tokens, its own page and its own files', async () => {
  const folder = folderWith({ 'secret.txt': 'secret' });
  cpSync(join(ROOT, 'tests/fixtures/format-1/run'), join(folder, 'run'), { recursive: true });
  symlinkSync('../secret.txt', join(folder, 'run/link'));
  const { control, watch } = await withConsole(folder, 'console', 'run');
  expect(control).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\?token=[\w-]{32}$/);
  const { origin, port } = new URL(control);

  for (const [address, options] of [
    [origin],
    [`${control}x`],
    [control, { origin: 'http://elsewhere.example' }],
    [control, { origin: `http://127.0.0.1:${Number(port) + 1}` }],
    [control, { headers: { host: `elsewhere.example:${port}` } }],
  ])
    await expect(viewerAt(address, options)).rejects.toThrow('403');

  const files = `/run/${new URL(watch).searchParams.get('token')}`;
  const outside = [
    '../secret.txt',
    '..%2fsecret.txt',
    '%2e%2e%2fsecret.txt',
    'link',
    `/${join(folder, 'secret.txt')}`,
    '%00',
    '%',
  ];
  expect(await statusOf(control, `${files}/summary.json`)).toBe(200);
  for (const path of [...outside.map((name) => `${files}/${name}`), '/../../package.json', '/..%2fdesk.js'])
    expect(await statusOf(control, path), path).toBe(404);
  expect(await statusOf(control, '/run/wrong/summary.json')).toBe(403);
  expect(await statusOf(control, '/', { host: 'elsewhere.example' })).toBe(403);

  for (const [messages, code] of [
    [['{'], 1008],
    [['{"type":"seek","timeMs":"soon"}'], 1008],
    [['{"type":"stop","more":1}'], 1008],
    [[JSON.stringify({ type: 'choose', filter: 'x'.repeat(5000) })], 1009],
    [Array(2000).fill('{"type":"seen"}'), 1008],
  ]) {
    const { socket } = await viewerAt(control, { origin });
    for (const message of messages) socket.send(message);
    expect((await once(socket, 'close'))[0]).toBe(code);
  }
  expect((await safeside(folder, 'console', 'run', '--port', port)).code).toBe(2);
});

test('a watcher cannot act, a frozen one skips views, and pacing changes no event', async () => {
  const folder = relayBench(feature(`${PICKS_UP}\nAnd "K1.contact" stays true for 5 min`));
  const running = await withConsole(folder, ...RUN, '--speed', '1');
  const [operator, watcher, frozen] = await Promise.all(
    [running.control, running.watch, running.watch].map((one) => viewerAt(one)),
  );
  frozen.isFrozen = true;
  watcher.ask({ type: 'stop' });
  await until(() => watcher.view.refusal === 'This address can only watch.', 'the refusal');
  await until(() => operator.view.transport?.timeMs > 1000 && watcher.views > 8, 'a second of the run');
  expect([operator.view.transport.timeMs < 120_000, frozen.views <= 2]).toEqual([true, true]);

  operator.ask({ type: 'pace', pace: 0 });
  expect(evidenceOf(join(folder, 'out'), await running.done).verdict).toBe('pass');
  const journal = (out) => readFileSync(join(out, 'journal.jsonl'));
  expect(journal(join(folder, 'out')).equals(journal((await run(folder)).out))).toBe(true);
});

test("a run outlives its console's server", async (context) => {
  needs(context, 'python3-pymodbus');
  const { folder } = await realRelayBench(
    feature('When I set "K1.drive" to true\nAnd I wait 2 s\nThen "K1.contact" is true'),
  );
  const running = await withConsole(folder, ...RUN);
  const { pid } = running.child;
  const children = readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').trim().split(' ');
  const server = children.find((child) =>
    readFileSync(`/proc/${child}/cmdline`, 'utf8').includes('server-process'),
  );
  process.kill(Number(server), 'SIGKILL');
  expect(evidenceOf(join(folder, 'out'), await running.done).verdict).toBe('pass');
});

test.for(['page freezes', 'server is killed', 'console is closed'])(
  'manual mode goes safe when its %s',
  async (fate, context) => {
    needs(context, 'python3-pymodbus');
    const { folder, device } = await realRelayBench(feature(PICKS_UP));
    const running = await withConsole(folder, 'console');
    const [owner, other] = [await viewerAt(running.control), await viewerAt(running.control)];
    owner.ask({ type: 'manual', devices: ['K1'] });
    await until(() => owner.view.manual?.isOwn, 'manual mode');
    other.ask({ type: 'act', action: 'Set a signal', values: ['K1.drive', 'true'] });
    owner.ask({ type: 'act', action: 'Open a line', values: ['safeside.yaml'] });
    await until(
      () => other.view.refusal && owner.view.manual.refusal?.startsWith('unknown line'),
      'the refusals',
    );
    expect(device.lines('coils')).not.toContain('1 0');
    owner.ask({ type: 'act', action: 'Set a signal', values: ['K1.drive', 'true'] });
    await until(() => device.lines('coils').at(-1) === '1 0', 'the drive');

    if (fate === 'page freezes') owner.isFrozen = true;
    else running.child.kill(fate === 'server is killed' ? 'SIGKILL' : 'SIGINT');
    await until(() => device.lines('coils').at(-1) === '0 0', 'the safe state');
  },
);

test('every demonstration runs for ten minutes without a breach', async () => {
  const scenarios = DEMONSTRATIONS.map(({ steps }) => {
    const train = /train "(\w+)"/.exec(steps.join())?.[1] ?? '1';
    return [...steps, 'And I wait 10 min', `Then the speed of the train "${train}" is at most 100 km/h`].join(
      '\n',
    );
  });
  const { findings } = await run(folderWith({ 'test.feature': feature(...scenarios) }), 'test.feature');
  expect(findings).toEqual(DEMONSTRATIONS.map(() => 'pass'));
});
