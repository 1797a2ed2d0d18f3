// The keys of a hardware profile.
import { z } from 'zod';
import type { LinkType } from '../adapters/link-type.js';
import { linkTypes } from '../adapters/link-types.js';
import { duration, period, sheetKey, strict, unitId, type SettingsOf } from '../rig/core/files/keys.js';
import { REFUSALS } from '../rig/core/signals/signal.js';
import { kinds } from '../rig/device/kinds.js';
import { ioListKeys } from './io-list.js';

export const PROFILE_VERSION = 1;
export const USUAL_HUNG_AFTER_MS = 5000;

const name = z
  .string()
  .regex(
    /^(?!__proto__$)[^\s."\\\p{C}](?:[^."\\\p{C}]*[^\s."\\\p{C}])?$/u,
    'a name cannot be empty, or hold a dot, a quotation mark or a backslash.',
  );
const scalar = z.union([z.string(), z.number(), z.boolean()]);
const quantity = z.union([z.string(), z.number()]);
/** A number here is taken as the text that was typed, so an editor must allow one. */
const text = z.string().meta({ type: ['string', 'number'] });
const handed = z.record(z.string(), z.union([z.string(), z.record(z.string(), z.string())])).default({});

export const commonLinkKeys = {
  bridge: z
    .string()
    .optional()
    .describe('Another link. The rig passes every frame on between the two, and can inject faults there.'),
  latency: duration
    .prefault('0 ms')
    .describe('The longest delay that the link adds, each way. It widens every measurement.'),
  'max-gap': period.optional().describe('The longest time that a signal may go unobserved during a check.'),
  'lost-after': period
    .prefault('2 s')
    .describe('How long the link may stay silent, or take to come back after a power cut.'),
};

export type LinkSettings = SettingsOf<typeof commonLinkKeys>;

/** Making a schema takes far longer than using it, and a profile has hundreds of signals. */
function oncePerType<T>(make: (type: LinkType) => T): (type: LinkType) => T {
  const made = new WeakMap<LinkType, T>();
  return (type) => made.get(type) ?? made.set(type, make(type)).get(type)!;
}

export const linkSchema = oncePerType(({ name, medium, protocol }): z.ZodType<LinkSettings> =>
  strict({ type: z.literal(name), ...medium.keys, ...protocol.keys, ...commonLinkKeys }),
);

export const commonSignalKeys = {
  direction: z.enum(['to-device', 'from-device']).optional(),
  safe: scalar.optional().describe('What an output is set to before and after every scenario.'),
  link: text.optional().describe("A link other than the device's own."),
  unit: z.string().optional().describe('The unit of the value after scale and offset, such as A or km/h.'),
  scale: z
    .number()
    .refine((scale) => scale !== 0, 'it cannot be 0.')
    .optional()
    .describe('value = raw × scale + offset'),
  offset: z.number().optional().describe('Added after the scale.'),
  values: z
    .record(z.string(), scalar)
    .optional()
    .describe('Names for raw values, such as { 0: stop, 1: clear }.'),
  invert: z.boolean().optional().describe('True for a contact that is closed when the signal is false.'),
  invalid: z.array(quantity).min(1).optional().describe('Raw values that mean "no value", such as [0xFFFF].'),
  is: z
    .union([z.number(), z.array(z.number()).min(1)])
    .optional()
    .describe(
      'Makes it a boolean that is true for this [code](#signals-that-are-not-one-wire) of a number, or for any of a list.',
    ),
  otherwise: z.number().optional().describe('For an output with `is`: the code that stands for false.'),
  accuracy: quantity.optional().describe('How far a reading may be from the true value, either way.'),
  heartbeat: period
    .optional()
    .describe(
      "For a boolean output: the rig turns it over this often during a scenario, for the device's watchdog.",
    ),
  refused: z
    .enum([...REFUSALS, 'any'])
    .optional()
    .describe(
      'In place of a wire: it counts the frames on its link that the rig has refused in this scenario.',
    ),
  description: z.string().optional().describe('A note for whoever reads the profile.'),
};

const manualKey = z
  .union([z.literal(true), z.string().min(1)])
  .describe('An operator sets this output. Text is the prompt, in which {value} is replaced.');

export const certificateKeys = {
  test: z.string().min(1).describe('Such as vibration, water, EMC or surge.'),
  standard: text.optional().describe('What it was tested to.'),
  issuer: z.string().min(1).describe('The laboratory.'),
  number: text.describe("The certificate's own."),
  date: text.optional().describe('Of its issue.'),
  file: z
    .string()
    .min(1)
    .optional()
    .describe("The document, beside the profile. It is copied into each run's folder."),
};

const day = z.iso.date({ error: 'write a date as year-month-day, such as 2026-03-31.' });

export const instrumentKeys = {
  description: z.string().optional().describe('What it is, and what it measures or makes.'),
  serial: text.optional(),
  certificate: text.optional().describe('The number of its calibration certificate.'),
  calibrated: day.optional().describe('The day of its last calibration.'),
  due: day.optional().describe('The last day on which that calibration holds.'),
};

export const particularKeys = {
  laboratory: z.string().optional().describe('The name and address of whoever issues the report.'),
  location: z.string().optional().describe('Where the tests are done, if elsewhere.'),
  customer: z.string().optional().describe('For whom they are done.'),
  reference: text.optional().describe('The test plan or order that they follow.'),
};

export const catalogueKeys = {
  file: z.string().min(1).describe('A CSV, .xlsx, ReqIF or zipped ReqIF file, beside the profile.'),
  sheet: sheetKey,
  id: z.string().optional().describe('The column or attribute that has the id.'),
  text: z.string().optional().describe('The one that has the wording.'),
};

const identityKeys = {
  supplier: text.optional(),
  model: text.optional(),
  serial: text.optional(),
  firmware: text.optional(),
};

/** An output with no wire. */
export const manualSignal = strict({
  manual: manualKey,
  direction: z.literal('to-device').optional(),
  safe: commonSignalKeys.safe,
  unit: commonSignalKeys.unit,
  description: commonSignalKeys.description,
});

const expressionKey = z
  .string()
  .describe("In place of a wire: an input that follows from the device's other inputs.");

export const expressionSignal = strict({
  expression: expressionKey,
  direction: z.literal('from-device').optional(),
  unit: commonSignalKeys.unit,
  accuracy: commonSignalKeys.accuracy,
  description: commonSignalKeys.description,
});

export type SignalSettings = SettingsOf<typeof commonSignalKeys>;

export const signalSchema = oncePerType(({ protocol }): z.ZodType<SignalSettings> =>
  strict({ ...commonSignalKeys, ...protocol.signalKeys }),
);

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the keys are their own type
const deviceKeys = <Kind extends z.ZodType, Signal extends z.ZodType>(kind: Kind, signal: Signal) => ({
  kind: kind.optional().describe('Gives the device its signals, default wiring and suite.'),
  site: text
    .optional()
    .describe('For a kind whose signals follow from where it stands, the file that says so.'),
  link: text.optional(),
  unit: unitId.optional().describe("The device's Modbus unit id."),
  fixture: z
    .union([text, strict({ link: text, unit: unitId.optional() })])
    .optional()
    .describe('The link to the I/O that makes and measures physical effects.'),
  ports: z.record(z.string(), text).default({}).describe("The link of each of the kind's further ports."),
  emulated: z.boolean().default(false).describe("Run the kind's reference device in its place."),
  process: text
    .optional()
    .describe('On real ports, emulated devices with the same name here get a process of their own.'),
  defect: z.string().optional().describe('A seeded defect of the reference device.'),
  identity: strict({
    ...identityKeys,
    read: strict(identityKeys).optional().describe('The signal on which the device gives each of these.'),
  }).optional(),
  certificates: z.array(strict(certificateKeys)).optional().describe('Of tests that were done elsewhere.'),
  parameters: z.record(name, quantity).default({}).describe("The device's own limits."),
  explore: z
    .record(name, z.union([z.boolean(), z.string()]))
    .optional()
    .describe('The only moves that exploration may make, each with true or its limits.'),
  'io-list': strict(ioListKeys).optional().describe('Its Modbus wiring, from a table.'),
  signals: z.record(name, z.union([z.literal('none'), signal])).default({}),
});

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the keys are their own type
const profileKeys = <Link extends z.ZodType, Device extends z.ZodType>(link: Link, device: Device) => ({
  version: z.literal(PROFILE_VERSION),
  name: text.optional(),
  description: z.string().optional(),
  extensions: z
    .array(z.string())
    .default([])
    .describe('Modules that add systems, device kinds or link types.'),
  emulation: z
    .enum(['in-process', 'loopback'])
    .default('in-process')
    .describe('"loopback" puts emulated devices in other processes, on real ports.'),
  settle: duration.prefault('0 ms').describe('How long to wait between the safe state and the first step.'),
  'hung-after': duration
    .refine((durationMs) => durationMs >= 1000, 'it must be 1 s or more.')
    .prefault(`${USUAL_HUNG_AFTER_MS / 1000} s`)
    .describe(
      'How long the rig may hang in a scenario before the guardian ends it and sets the outputs safe.',
    ),
  requirements: z
    .array(z.union([z.string(), strict(catalogueKeys)]))
    .default([])
    .describe('Your own catalogues of requirements.'),
  instruments: z
    .record(z.string(), strict(instrumentKeys))
    .default({})
    .describe('The measuring equipment of the bench.'),
  report: strict(particularKeys).default({}).describe('Particulars for the test report.'),
  links: z.record(name, link).default({}),
  devices: z.record(name, device),
  lines: z
    .record(
      z.string(),
      strict({
        file: z.string().optional(),
        blocks: handed,
        points: handed,
        crossings: handed,
        signals: handed,
        readers: handed,
      }),
    )
    .default({})
    .describe('Lines, and which of their elements devices work.'),
});

const anyKeys = z.looseObject({});
export const deviceOutline = strict(deviceKeys(z.string(), anyKeys));

/** A link's keys depend on its type, and a signal's on its link, so those are checked afterwards. */
export const profileOutline = strict(profileKeys(anyKeys, deviceOutline));

export type ProfileOutline = z.output<typeof profileOutline>;
export type DeviceOutline = z.output<typeof deviceOutline>;

/** For editors. It allows any protocol's keys on a signal, and any kind, since users add their own. */
export function profileJsonSchema(): object {
  const types = linkTypes.all();
  const signalKeys = Object.assign(
    { manual: manualKey.optional(), expression: expressionKey.optional() },
    commonSignalKeys,
    ...types.map(({ protocol }) => protocol.signalKeys),
  ) as z.ZodRawShape;
  const kind = z.union([z.enum(kinds.all().map(({ name }) => name)), z.string()]);
  const schema = strict(
    profileKeys(z.union(types.map(linkSchema)), strict(deviceKeys(kind, strict(signalKeys)))),
  );
  return z.toJSONSchema(schema.meta({ title: 'Safeside hardware profile' }), {
    io: 'input',
    target: 'draft-7',
    // Editors do not all know Unicode property escapes.
    override: ({ jsonSchema }) => delete jsonSchema.propertyNames,
  });
}
