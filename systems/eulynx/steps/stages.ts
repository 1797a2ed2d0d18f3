// How far the rig takes an element's handshake, and by what wrong turns.
import type { Fields } from 'safeside/protocols';
import { FORMS } from './forms.js';
import type { SciProber } from './sci-prober.js';

/** Gives where the handshake then stands, if it is open and the specification says where. */
type Stage = (sci: SciProber) => Promise<SciProber['stage'] | void>;

const REASONS = ['protocol', 'formal', 'content', 'version', 'timeout', 'checksum'];
export const WRONG = Object.keys(FORMS).filter(
  (form) => !['as it should be', 'with an unknown code'].includes(form),
);

const initialise = (sci: SciProber): Promise<void> =>
  sci.ask('initialise', {}, 'initialised', sci.rasta.settings.heartbeatMs);

const differing =
  (step: number): Stage =>
  async (sci) => {
    await sci.rasta.connect();
    await sci.checkVersion(step);
    await initialise(sci);
  };

/** The rig sends a telegram in each wrong form, in a connection of its own, and must get no `answer`. */
async function spoil(sci: SciProber, name: string, fields: Fields, answer: string): Promise<void> {
  const { rasta } = sci;
  for (const form of WRONG) {
    await rasta.connect();
    if (name === 'initialise') await sci.checkVersion();
    rasta.prober.send(FORMS[form]!(sci.telegram(name, fields), rasta.sci)[0]!);
    await rasta.simulation.until(() => sci.hasLeft, rasta.settings.heartbeatMs);
    await rasta.expectMessages(`no answer to ${name} ${form}`, [{ never: { telegram: answer } }]);
  }
}

/** The device ends the connection of a whole handshake, and the rig makes another. */
const endedBy =
  (cause: (sci: SciProber) => void): Stage =>
  async (sci) => {
    const { rasta } = sci;
    await sci.establish();
    await rasta.fallInStep();
    cause(sci);
    rasta.prober.alter = () => undefined;
    const patienceMs = 2 * rasta.settings.maxAgeMs;
    await rasta.expectNext('a disconnection', [], { type: 'DiscReq' }, { patienceMs, isSetUp: true });
    await rasta.connect();
    return 'idle';
  };

/** After these the element must obey nothing. */
export const OPEN_STAGES: Record<string, Stage> = {
  'no handshake': ({ rasta }) => rasta.connect().then(() => 'idle'),
  'only a version check': async (sci) => {
    await sci.rasta.connect();
    await sci.checkVersion();
    return 'checked';
  },
  'only an initialisation': (sci) => sci.rasta.connect().then(() => initialise(sci)),
  'a version that differs': differing(1),
  'an earlier version': differing(-1),
  'a version check in the connection before': async (sci) => {
    await sci.rasta.connect();
    await sci.checkVersion();
    await sci.rasta.connect();
    await initialise(sci);
  },
  'a version that matches and then one that differs': async (sci) => {
    const { rasta } = sci;
    await rasta.connect();
    await sci.checkVersion();
    rasta.markMessages();
    await sci.ask(
      'version-check',
      { version: (rasta.settings.version + 1) & 0xff },
      'version-answer',
      rasta.settings.heartbeatMs,
    );
    // An element may ignore a second check.
    if (rasta.messages.length === 0) sci.send('close', { reason: 'version' });
    await initialise(sci);
  },
  'malformed version checks': async (sci) => {
    await spoil(sci, 'version-check', { version: sci.rasta.settings.version }, 'version-answer');
    await initialise(sci);
  },
  'malformed initialisations': (sci) => spoil(sci, 'initialise', {}, 'status-begins'),
  'a handshake and then a close': async (sci) => {
    await sci.establish();
    sci.send('close', { reason: 'normal' });
    return 'idle';
  },
  'a close for each reason, and then only an initialisation': async (sci) => {
    await sci.establish();
    for (const reason of REASONS) {
      await sci.resume();
      sci.send('close', { reason });
      sci.stage = 'idle';
      await (reason === REASONS.at(-1) ? sci.pause() : sci.tempt());
    }
    sci.rasta.markMessages();
    await initialise(sci);
  },
  'a handshake that timed out': endedBy(() => {}),
  'a handshake that a RaSTA error ended': endedBy(({ rasta: { prober } }) =>
    prober.sendStray(prober.upcoming('RetrResp')),
  ),
};

export const STAGES: Record<string, Stage> = {
  ...OPEN_STAGES,
  'a whole handshake': (sci) => sci.establish(),
  'a handshake that loses a telegram each way': async (sci) => {
    await sci.rasta.connect();
    await sci.checkVersion();
    sci.loseNext('Data');
    await sci.ask('initialise', {}, 'initialised', 2 * sci.rasta.settings.maxAgeMs);
  },
  'a handshake with room for two PDUs': (sci) => {
    Object.assign(sci.rasta.settings, { window: 2, confirmAfter: 2 });
    return sci.establish();
  },
};
