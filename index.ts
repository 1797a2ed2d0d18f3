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
export { defineKind } from './rig/systems/kinds.js';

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
