import { packageFile } from '../../core/package-files.js';
import { YamlFile } from '../../core/yaml-file.js';
import { compileLayout } from '../../protocols/telegrams/layout.js';
import { telegramFile, type TelegramSpec } from '../../protocols/telegrams/schema.js';
import type { TelegramCodec } from '../../protocols/telegrams/telegram.js';

export const MESSAGE_MS = 320;
export const DETECTION_MS = 160;

export type Message = Record<
  'unit' | 'circuit' | 'stop-unit' | 'stop-circuit' | 'version' | 'company' | 'stop-company',
  number
>;

/** A transponder's telegram. `to-go` is in metres. */
export type Fix = Record<'unit' | 'circuit' | 'to-go' | 'company', number>;

export const layoutFile = (name: string): string =>
  packageFile('rig/systems/digital-atc/layouts', `${name}.yaml`);

export function specsOf(name: string): Record<string, TelegramSpec> {
  const yaml = new YamlFile(layoutFile(name));
  return yaml.parse(telegramFile, yaml.data).telegrams;
}

const codecs = new Map<string, TelegramCodec>();

export function codecOf(name: 'message' | 'transponder' | 'detection'): TelegramCodec {
  if (!codecs.has(name)) codecs.set(name, compileLayout(Object.values(specsOf(name))[0]!.fields));
  return codecs.get(name)!;
}

/** A circuit as people write it: 204 is the fourth of logic unit 2. */
export const codeOf = (unit: number, circuit: number): number => 100 * unit + circuit;

export const partsOf = (code: number): [unit: number, circuit: number] => [
  Math.floor(code / 100),
  code % 100,
];

/** Companies may use the same codes, so all but the home company's have its ID before them. */
export const nameOf = (company: number, code: number): string =>
  company === 0 ? `${code}` : `${company}/${code}`;

export const detectionWord = (unit: number, circuit: number): string =>
  codecOf('detection')
    .encode({ unit: unit % 8, circuit: circuit % 32 })
    .toString('hex')
    .toUpperCase();
