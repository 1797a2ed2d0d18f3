// Steps
export type { Binding } from './steps/names.js';
export type { Faults } from './steps/faults.js';
export type { Measuring } from './steps/measuring.js';
export type { Rig } from './steps/rig.js';
export type { Duration, State } from './steps/step-arguments.js';
export { defineStep, type StepAction, type StepDefinition } from './steps/define.js';
export type { World } from './steps/world.js';
export { InputError, type Place, type Problem } from './rig/core/input-error.js';
export type { Direction, Look, Signal, SignalType, Value, Values } from './rig/core/signals/signal.js';

// Device kinds
export { after, every, type Clock, type Timer, type Timers } from './rig/core/time/clock.js';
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
export type { Pins, Socket } from './rig/core/signals/pins.js';
export { defineKind } from './rig/device/kinds.js';
export { defineSystem, type Command, type CommandOption, type Invariant, type System } from './runner/systems.js';
export { packageFile } from './rig/core/files/package-files.js';
export type { Model } from './runner/exploration/model.js';

// Link types
export type {
  Endpoint,
  LinkType,
  Listener,
  Medium,
  Protocol,
  Wire,
  WireOwner,
  Wiring,
} from './adapters/link-type.js';
export { defineLinkType, getLinkType } from './adapters/link-types.js';
export type { Delivery, Driver, Observer } from './rig/core/bench.js';
export type { ActiveFault, Fault, FaultSite, Forger, Forgery } from './rig/core/links/fault.js';
export type { Carrier } from './rig/core/signals/scaling.js';
export type { Channel } from './rig/core/links/channel.js';
export type { Framer, FrameSink, Link, LinkListener, WireTime } from './rig/core/links/link.js';

// Evidence
export type { Instrument, RunRecord } from './reports/record.js';
export type { AttemptSummary, RequirementSummary, ScenarioSummary, Summary } from './reports/summary.js';
export type { Check, Outcome } from './rig/core/checks/check.js';
export { judge } from './rig/core/checks/judge.js';
export { LookReader, type FrameEncoding, type JournalEvent } from './rig/core/journal/journal.js';
export { readJournal } from './rig/core/journal/journal-file.js';
export type { Measurement } from './rig/core/checks/measurement.js';
export type { Verdict } from './rig/core/journal/verdict.js';
export { gatherDeliveries } from './adapters/deliveries.js';
export { usualMaxGapMs } from './adapters/link-type.js';
export { framerOf } from './adapters/telegrams/framing.js';
export { countOf, pathKeys } from './adapters/udp-paths.js';
export { put, putAll, say, tell } from './cli/output.js';
export { profileText } from './hardware-profiles/profile-text.js';
export { patternPlot } from './reports/charts/pattern-plot.js';
export { drawPlot } from './reports/charts/plot.js';
export { decide, timeInterval, type Interval } from './rig/core/checks/measurement.js';
export { compare } from './rig/core/compare/compare.js';
export { type Compared } from './rig/core/compare/result.js';
export { loadRules } from './rig/core/compare/rules.js';
export { type Side, type Trace } from './rig/core/compare/trace.js';
export { amount, parsed, period, strict, type SettingsOf } from './rig/core/files/keys.js';
export { fileBeside } from './rig/core/files/package-files.js';
export { MAX_FILE_BYTES, readTextFile } from './rig/core/files/text-file.js';
export { YamlFile, type Path } from './rig/core/files/yaml-file.js';
export { collectProblems, messageOf, unknown } from './rig/core/input-error.js';
export { type Plot } from './rig/core/journal/journal.js';
export { type CabSample, type Span } from './rig/core/journal/line-events.js';
export { EXIT } from './rig/core/journal/verdict.js';
export { flipBit } from './rig/core/links/fault.js';
export { cut, delay, onEvery, threat } from './rig/core/links/faults.js';
export { allPaths, datagramOf, maskOf, onPaths, overPaths, pathsIn } from './rig/core/links/paths.js';
export { randomBytes, randomOf, type Random } from './rig/core/random.js';
export { UNREADABLE, prefixed } from './rig/core/signals/signal.js';
export { formatDuration, parseAmount, parseDurationMs, tidy } from './rig/core/signals/units.js';
export { TimerScope, toMicrosecond } from './rig/core/time/clock.js';
export { TimerQueue } from './rig/core/time/timer-queue.js';
export { defect, overlooking, withFigures } from './rig/device/defective.js';
export { contextOf } from './rig/device/device-context.js';
export { FreshInputs } from './rig/device/fresh-inputs.js';
export { FIXTURE_LINK, choice, command, onFixture, onPort, protectedBy, reading, report, setting } from './rig/device/kind-signals.js';
export { PoweredDevice } from './rig/device/powered-device.js';
export { SPOILT, linkFaults } from './runner/exploration/link-faults.js';
export { onlyIf, ranged, type Lines, type Move, type Play } from './runner/exploration/model.js';
export { type Spell } from './runner/exploration/spell.js';
export { TRAFFIC_PAUSES, elementFailure, traffic } from './runner/exploration/traffic.js';
export { type Walk } from './runner/exploration/walk.js';
export { namesOfKind, stepGroup } from './steps/define.js';
export { USUAL_WAIT } from './steps/step-arguments.js';
export { z } from 'zod';
export { udpPaths } from './adapters/udp-paths.js';
export { type Limits } from './rig/core/checks/measurement.js';
export { describePattern, matches, type MessagePattern } from './rig/core/checks/patterns.js';
export { type MessageMark, type SequenceRule, type Timing } from './rig/core/checks/sequence.js';
export { type Derivation } from './rig/core/scenario/derived-signals.js';
export { type MessageStream, type Simulation } from './rig/core/scenario/simulation.js';
export type { Fields } from './rig/core/signals/signal.js';
