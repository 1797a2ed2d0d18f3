// Guards of the rig that the simulator can take out again, to show that it would notice.
// Each has the first seed that does, a file of the build, its text, and what replaces that.
export const FIXES = {
  'a sample that is no value is unknown': [
    148,
    'rig/core/checks/knowledge.js',
    'this.isUnreadable = true;',
    'this.knownMs = sample.fromMs;',
  ],
  "SCPI's 9.9E37 is no value": [782, 'rig/core/signals/scaling.js', '>= 9.9e37', '>= Infinity'],
  'a blind end of a scenario is unknown': [
    3159,
    'rig/core/scenario/scenario.js',
    'this.observations.noteUnseen(watched);',
    '',
  ],
  'a blind stretch may hide a response': [
    148,
    'rig/core/checks/edge.js',
    'return this.knowledge.hiddenIn(isWaking',
    'return undefined && (isWaking',
  ],
  'a value sent on change is forgotten': [
    816,
    'adapters/telegrams/inbox.js',
    'other.heartbeat !== heartbeat.name',
    'true',
  ],
  'a frame is fresh only by its counter': [
    392,
    'adapters/telegrams/inbox.js',
    'if (!isFresh(freshness))',
    'if (false)',
  ],
  'a reply belongs to its request': [
    6,
    'adapters/telegrams/driver.js',
    'awaited ? [awaited, ...this.incoming] : this.incoming',
    'this.incoming',
  ],
  'a late reply may be another': [39237, 'adapters/telegrams/driver.js', 'rivals.some(', '[].some('],
  'BELL is no delivery': [417, 'adapters/can/slcan.js', 'bytes.includes(BELL)', 'false'],
  'an echo is no confirmation': [
    35,
    'adapters/modbus/master.js',
    'return withoutEcho(link,',
    'return ((same) => same)(link,',
  ],
  'a change before the stimulus is no response': [
    15811,
    'rig/core/checks/edge.js',
    'ageMs > (',
    'false && (',
  ],
  'an old sample is taken again': [
    6836,
    'rig/core/scenario/fresh-samples.js',
    'if (old.length === 0)',
    'if (true)',
  ],
  'a repeated write gives no fresh start': [
    247,
    'rig/core/checks/repeated-write.js',
    'changedMs === undefined ||',
    'true ||',
  ],
  'a pulse of one signal has two edges': [
    74,
    'rig/core/checks/before.js',
    'conditions[0].signal === conditions[1].signal',
    'false',
  ],
  'a proved fail outlasts an interruption': [
    2755,
    'rig/core/scenario/observations.js',
    'isOverdue || ',
    'true || ',
  ],
};

/** A hook of Node's module loader, which takes one fix out. */
export const without = (name) => (url, context, next) => {
  const loaded = next(url, context);
  const [, file, text, replacement] = FIXES[name];
  if (!url.endsWith(`/dist/${file}`)) return loaded;
  if (!String(loaded.source).includes(text)) throw new Error(`${file} no longer has "${text}".`);
  return { ...loaded, source: String(loaded.source).replace(text, replacement) };
};
