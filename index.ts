// All that steps and systems can use, Safeside's own among them. The line and the codecs have entry points of their own.

// Systems, and their commands
export { put, putAll, say, tell } from './cli/output.js';
export { profileText } from './hardware-profiles/profile-text.js';
export { fileBeside, packageFile } from './rig/core/files/package-files.js';
export { EXIT, type Verdict } from './rig/core/journal/verdict.js';
export type { Invariant, Premise, Time } from './steps/invariants.js';
export type { MessageRule } from './rig/core/invariants/invariant.js';
export {
  defineSystem,
  type Command,
  type CommandOption,
  type System,
  type Watcher,
} from './runner/systems.js';

// Steps
export {
  collectProblems,
  InputError,
  messageOf,
  unknown,
  type Place,
  type Problem,
} from './rig/core/input-error.js';
export { randomBytes, randomOf, type Random } from './rig/core/random.js';
export {
  prefixed,
  UNREADABLE,
  type Direction,
  type Fields,
  type Sample,
  type Signal,
  type SignalType,
  type Value,
  type Values,
} from './rig/core/signals/signal.js';
export { formatDuration, parseAmount, parseDurationMs, tidy } from './rig/core/signals/units.js';
export {
  defineStep,
  namesOfKind,
  ADDED,
  stepGroup,
  type StepAction,
  type StepDefinition,
  type StepGroup,
} from './steps/define.js';
export type { Faults } from './steps/faults.js';
export type { Measuring } from './steps/measuring.js';
export type { Binding } from './steps/names.js';
export type { Rig, Simulator } from './steps/rig.js';
export { USUAL_WAIT, type Duration, type State } from './steps/step-arguments.js';
export type { World } from './steps/world.js';

// Simulators, and the checks on what they decode
export { timeInterval, type Interval, type Limits, type Measurement } from './rig/core/checks/measurement.js';
export { describeMessage, matches, type FieldTest, type MessagePattern } from './rig/core/checks/patterns.js';
export type { MessageMark, SequenceRule, Timing } from './rig/core/checks/sequence-rules.js';
export type { Derivation } from './rig/core/scenario/derived-signals.js';
export type { MessageStream, Simulation } from './rig/core/scenario/simulation.js';
export {
  after,
  every,
  TimerScope,
  toMicrosecond,
  type Clock,
  type Timer,
  type Timers,
} from './rig/core/time/clock.js';
export { TimerQueue } from './rig/core/time/timer-queue.js';

// Kinds of device, and parts for reference devices
export type {
  Defect,
  DeviceContext,
  DeviceKind,
  EmulatedDevice,
  Emulation,
  KindSignal,
  KindWiring,
  Settings,
} from './rig/core/device-kind.js';
export type { Pins, Socket, TelegramFlaw } from './rig/core/signals/pins.js';
export { defect, overlooking, withFigures } from './rig/device/defective.js';
export { contextOf } from './rig/device/device-context.js';
export { FreshInputs } from './rig/device/fresh-inputs.js';
export {
  choice,
  command,
  FIXTURE_LINK,
  onFixture,
  onPort,
  protectedBy,
  START_TIME,
  reading,
  report,
  setting,
} from './rig/device/kind-signals.js';
export { defineKind } from './rig/device/kinds.js';
export { PoweredDevice } from './rig/device/powered-device.js';

// Link types and faults
export { gatherDeliveries } from './adapters/deliveries.js';
export {
  usualMaxGapMs,
  type Endpoint,
  type LinkType,
  type Listener,
  type Medium,
  type Protocol,
  type Wire,
  type WireOwner,
  type Wiring,
} from './adapters/link-type.js';
export { defineLinkType, getLinkType } from './adapters/link-types.js';
export { framerOf } from './adapters/telegrams/framing.js';
export { countOf, pathKeys, udpPaths } from './adapters/udp-paths.js';
export type { Carried, Delivery, Device, Driver, Observer, Waveform } from './rig/core/bench.js';
export type { Channel } from './rig/core/links/channel.js';
export {
  flipBit,
  type ActiveFault,
  type Fault,
  type FaultSite,
  type Forgery,
  type FrameMutator,
} from './rig/core/links/fault.js';
export { cut, delay, onEvery, threat } from './rig/core/links/faults.js';
export type { Framer, FrameSink, Link, LinkListener, WireTime } from './rig/core/links/link.js';
export { allPaths, datagramOf, maskOf, onPaths, overPaths, pathsIn } from './rig/core/links/paths.js';
export type { Carrier } from './rig/core/signals/scaling.js';

// Users' files
export { amount, parsed, period, strict, type SettingsOf } from './rig/core/files/keys.js';
export { MAX_FILE_BYTES, readTextFile } from './rig/core/files/text-file.js';
export { YamlFile, type Path } from './rig/core/files/yaml-file.js';
export { z } from 'zod';

// Exploration
export type { Lines } from './runner/exploration/lines.js';
export { linkFaults, SPOILT } from './runner/exploration/link-faults.js';
export { onlyIf, ranged, type Model, type Move, type Play } from './runner/exploration/model.js';
export type { Spell } from './runner/exploration/spell.js';
export { elementFailure, traffic, TRAFFIC_PAUSES } from './runner/exploration/traffic.js';
export type { Walk } from './runner/exploration/walk.js';

// Evidence
export { patternPlot } from './reports/charts/pattern-plot.js';
export { drawPlot } from './reports/charts/plot.js';
export type { Instrument, RunRecord } from './reports/record.js';
export type { AttemptSummary, RequirementSummary, ScenarioSummary, Summary } from './reports/summary.js';
export type { Check, Origin, Outcome } from './rig/core/checks/check.js';
export { judge } from './rig/core/checks/judge.js';
export { compare } from './rig/core/compare/compare.js';
export type { Compared } from './rig/core/compare/result.js';
export { loadRules } from './rig/core/compare/rules.js';
export type { Side, Trace } from './rig/core/compare/trace.js';
export { readJournal } from './rig/core/journal/journal-file.js';
export {
  SampleReader,
  type FrameEncoding,
  type JournalEvent,
  type Plot,
} from './rig/core/journal/journal.js';
export type { CabSample, Span } from './rig/core/journal/line-events.js';

// Released names
export { SampleReader as LookReader } from './rig/core/journal/journal.js';
export type { FrameMutator as Forger } from './rig/core/links/fault.js';
export type { Sample as Look } from './rig/core/signals/signal.js';
