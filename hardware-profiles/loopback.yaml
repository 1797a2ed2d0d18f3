# yaml-language-server: $schema=profile.schema.json
version: 1
name: loopback
description: Every reference device, in other processes and in real time, over sockets and socat ptys.
emulation: loopback
# Links without an address get a free port or a new pty. The gaps allow for a busy computer.
links:
  points: &rtu { type: modbus-rtu, baud: 19200, parity: even, poll: 20 ms, max-gap: 500 ms }
  track: *rtu
  reader: { type: serial, baud: 115200, max-gap: 500 ms }
  crossing: { type: slcan, baud: 1000000, max-gap: 500 ms }
  fixtures: { type: modbus-tcp, poll: 20 ms, max-gap: 500 ms }
  lc-a: &udp { type: udp, max-gap: 1 s }
  lc-b: *udp
  tr-a: *udp
  tr-b: *udp
  rail: *udp
  vehicle: { type: slcan, baud: 1000000, max-gap: 1 s }
  # NESCS outputs are judged to 50 ms, so their fixtures are polled faster.
  nescs-io: { type: modbus-tcp, poll: 10 ms, max-gap: 300 ms }
  boundary-serial: { type: serial, max-gap: 300 ms }
  boundary-encoder: { type: serial, max-gap: 300 ms }
  atp-io: { type: modbus-tcp, max-gap: 500 ms }
  # Between them, these have both roles and every safety code and check code.
  rasta-c: { type: rasta, role: server, safety-code: full, check-code: C, t-seq: 200 ms }
  rasta-b: { type: rasta, check-code: B, t-seq: 200 ms }
  rasta-d: { type: rasta, safety-code: none, check-code: D, t-seq: 200 ms }
  rasta-e: { type: rasta, check-code: E, md4-words: [0xafb16782, 0x304c59de, 0x98badcfe, 0x10325476], t-seq: 200 ms }
  sci-io: { type: modbus-tcp, max-gap: 500 ms }
devices:
  P1: { kind: point-machine, emulated: true, link: points, fixture: { link: fixtures, unit: 1 } }
  T1: { kind: track-circuit, emulated: true, link: track, fixture: { link: fixtures, unit: 2 } }
  R1: { kind: transponder-reader, emulated: true, link: reader, fixture: { link: fixtures, unit: 3 } }
  X1: { kind: level-crossing, emulated: true, link: crossing, fixture: { link: fixtures, unit: 4 } }
  LC:
    kind: atc-logic-controller
    emulated: true
    link: lc-a
    ports: { lan-b: lc-b }
    fixture: { link: fixtures, unit: 5 }
  TR:
    kind: atc-transceiver
    emulated: true
    link: tr-a
    ports: { lan-b: tr-b, rail: rail }
    fixture: { link: fixtures, unit: 6 }
  OB: { kind: atc-on-board, emulated: true, ports: { vehicle: vehicle }, fixture: { link: fixtures, unit: 7 } }
  NLC:
    kind: nescs-lc
    emulated: true
    fixture: { link: nescs-io, unit: 1 }
    # A busy computer holds up the emulator's process, which the rig cannot see.
    parameters: &late { timing-margin: 150 ms }
  FC:
    kind: nescs-fc
    emulated: true
    fixture: { link: nescs-io, unit: 2 }
    # The emulated box settles within its soak time, however short.
    parameters: { soak-time: 40 s, timing-margin: 150 ms }
  IFC: { kind: nescs-interface-fc, emulated: true, fixture: { link: nescs-io, unit: 3 }, parameters: *late }
  BFC:
    kind: nescs-boundary-fc
    emulated: true
    ports: { serial: boundary-serial, encoder: boundary-encoder }
    parameters: *late
    fixture: { link: nescs-io, unit: 4 }
  YP: { kind: nescs-yard-processor, emulated: true, fixture: { link: nescs-io, unit: 5 }, parameters: *late }
  # Ptys and two processes cannot keep the ring's 5 ms, so its times are longer, and the worst case has fewer cars.
  MPU:
    kind: tis-mpu
    emulated: true
    process: mpu
    parameters: { retry-interval: 80 ms, hold-time: 100 ms, jitter: 50 ms, alarm-time: 2 s, loaded-cars: 3 }
  TPU:
    kind: tis-tpu
    emulated: true
    process: tpu
    parameters: { retry-interval: 80 ms, hold-time: 100 ms, jitter: 50 ms }
  AWS: { kind: aws, emulated: true, process: atp, fixture: { link: atp-io, unit: 1 } }
  ATSS: { kind: ats-s, emulated: true, process: atp, fixture: { link: atp-io, unit: 2 } }
  ATS1: { kind: ats-two-coil, emulated: true, process: atp, fixture: { link: atp-io, unit: 3 } }
  ATS2: { kind: ats-coil-pattern, emulated: true, process: atp, fixture: { link: atp-io, unit: 4 } }
  ATS3: { kind: ats-modulation, emulated: true, process: atp, fixture: { link: atp-io, unit: 5 } }
  ATS4: { kind: ats-interruption, emulated: true, process: atp, fixture: { link: atp-io, unit: 6 } }
  ATSP: { kind: ats-p, emulated: true, process: atp, fixture: { link: atp-io, unit: 7 } }
  SATC: { kind: stepped-atc, emulated: true, process: atp, fixture: { link: atp-io, unit: 8 } }
  TVM300: { kind: tvm-300, emulated: true, process: atp, fixture: { link: atp-io, unit: 9 } }
  TVM430: { kind: tvm-430, emulated: true, process: atp, fixture: { link: atp-io, unit: 10 } }
  LZB: { kind: lzb-80, emulated: true, process: atp, fixture: { link: atp-io, unit: 11 } }
  CAT: { kind: cat, emulated: true, process: atp, fixture: { link: atp-io, unit: 12 } }
  BACC: { kind: bacc, emulated: true, process: atp, fixture: { link: atp-io, unit: 13 } }
  ETCS1: { kind: etcs-1, emulated: true, process: atp, fixture: { link: atp-io, unit: 14 } }
  ETCS2: { kind: etcs-2, emulated: true, process: atp, fixture: { link: atp-io, unit: 15 } }
  CENTRE:
    kind: utcs-centre
    emulated: true
    process: centre
    parameters: { relay-time: 2 s, reaction-time: 2 s, echo-tolerance: 2 s, traffic-time: 5 min }
  RASTA: { kind: rasta-endpoint, emulated: true, link: rasta-c, process: eulynx, fixture: { link: sci-io, unit: 1 }, parameters: { tolerance: 120 ms, lateness: 500 ms } }
  ECHO: { kind: rasta-echo, emulated: true, process: eulynx, fixture: { link: sci-io, unit: 2 }, parameters: { tolerance: 120 ms, lateness: 500 ms } }
  SP: { kind: sci-point, emulated: true, link: rasta-b, process: eulynx, fixture: { link: sci-io, unit: 3 }, parameters: { tolerance: 120 ms, lateness: 500 ms } }
  TDS: { kind: sci-section, emulated: true, link: rasta-d, process: eulynx, fixture: { link: sci-io, unit: 4 }, parameters: { tolerance: 120 ms, lateness: 500 ms } }
  LS: { kind: sci-signal, emulated: true, link: rasta-e, process: eulynx, fixture: { link: sci-io, unit: 5 }, parameters: { tolerance: 120 ms, lateness: 500 ms } }
  IXL: { kind: sci-interlocking, emulated: true, process: eulynx, fixture: { link: sci-io, unit: 6 }, parameters: { tolerance: 120 ms, lateness: 500 ms } }
