# yaml-language-server: $schema=profile.schema.json
#
# A real bench, to copy and change. Try your copy with `safeside check --profile FILE`, which
# touches no hardware. docs/profiles.md has every key.
version: 1
name: example-bench
settle: 500 ms # lets relays drop between the safe state and the first step

links:
  points: # the machine's own controller, on RS-485
    type: modbus-rtu
    path: /dev/ttyUSB0
    baud: 19200
    parity: even
    poll: 20 ms
  io: # a remote I/O module, wired to the fixture and to a relay
    type: modbus-tcp
    host: 127.0.0.1 # the module's address goes here
    port: 1502
    unit: 1
    poll: 10 ms
    latency: 3 ms # its input filter, from its data sheet

devices:
  P1:
    kind: point-machine # brings the signals, default wiring and suite of docs/interfaces/point-machine.md
    link: points
    unit: 7
    fixture: io
    identity: { supplier: Example supplier, model: PM-200, serial: "0042", firmware: "1.4" }
    parameters: # its own limits, which the evidence shows beside the defaults
      throw-time: 5 s
    signals: # only what differs from the default wiring
      current: { input-register: 10, type: float32, word-order: little, unit: A, accuracy: 0.02 A }
      bolted: { discrete-input: 4, invert: true } # a normally closed proximity switch
      trail: none # this bench has no trailing ram, so the scenarios that need one are not run

  K1: # a device of no kind has just the signals listed here
    link: io
    signals:
      drive: { direction: to-device, coil: 0, safe: false }
      contact: { direction: from-device, discrete-input: 0 }
      current: { direction: from-device, input-register: 0, type: uint16, scale: 0.01, unit: A }
      mode: { direction: from-device, input-register: 1, bit: 4, bits: 2, values: { 0: idle, 1: heating, 2: fault } }
