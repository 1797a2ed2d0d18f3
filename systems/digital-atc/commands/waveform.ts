// The command that writes messages as a waveform.
import { InputError, messageOf, parseAmount, put, randomOf } from 'safeside';
import { modulate, wavOf, withNoise } from 'safeside/protocols';
import { codecOf, MESSAGE_MS, partsOf } from '../layouts.js';
import { burstOf, RAIL } from '../rail.js';

const MODEM = { ...RAIL, sampleRate: 48_000 };
const MOST_MESSAGES = 1024;

interface Options {
  circuit: string;
  stop: string;
  out: string;
  geographicVersion: number;
  count: number;
  noise?: string;
  seed: number;
}

function addressOf(option: string, text: string): [company: number, unit: number, circuit: number] {
  const [, company = '0', code = '0'] = /^(?:([0-7])\/)?(\d{3,5})$/.exec(text) ?? [];
  const [unit, circuit] = partsOf(Number(code));
  if (unit < 1 || unit > 255 || circuit < 1)
    throw new InputError(`${option}: "${text}" is not a circuit, such as 204 or 1/204.`);
  return [Number(company), unit, circuit];
}

function amountOf(option: string, text: string, unit: string): number {
  try {
    return parseAmount(text, unit);
  } catch (error) {
    throw new InputError(`${option}: ${messageOf(error)}`);
  }
}

export default function waveform(options: Options): number {
  const { count, geographicVersion: version, noise } = options;
  const [[company, unit, circuit], stop] = [
    addressOf('--circuit', options.circuit),
    addressOf('--stop', options.stop),
  ];
  if (version < 1 || version > 255) throw new InputError('--geographic-version: it must be from 1 to 255.');
  if (count < 1 || count > MOST_MESSAGES)
    throw new InputError(`--count: it must be from 1 to ${MOST_MESSAGES}.`);
  const ebN0Db = noise === undefined ? undefined : amountOf('--noise', noise, 'dB');
  if (Math.abs(ebN0Db ?? 0) > 100) throw new InputError('--noise: it must be from -100 dB to 100 dB.');

  const message = {
    company,
    unit,
    circuit,
    version,
    'stop-company': stop[0],
    'stop-unit': stop[1],
    'stop-circuit': stop[2],
  };
  const period = (MODEM.sampleRate * MESSAGE_MS) / 1000;
  const samples = new Float64Array(count * period);
  for (let index = 0; index < count; index++)
    samples.set(
      modulate(burstOf(codecOf('message').encode({ ...message, serial: index % 256 })), MODEM),
      index * period,
    );
  const heard = ebN0Db === undefined ? samples : withNoise(samples, ebN0Db, MODEM, randomOf(options.seed));
  return put(wavOf(heard, MODEM.sampleRate), options.out);
}
