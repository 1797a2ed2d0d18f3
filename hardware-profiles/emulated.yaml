# yaml-language-server: $schema=profile.schema.json
version: 1
name: emulated
description: Every reference device, in this process and in virtual time.
links:
  # Between them, these have both roles and every safety code and check code.
  rasta-c: { type: rasta, role: server, safety-code: full, check-code: C }
  rasta-b: { type: rasta, check-code: B }
  rasta-d: { type: rasta, safety-code: none, check-code: D }
  rasta-e: { type: rasta, check-code: E, md4-words: [0xafb16782, 0x304c59de, 0x98badcfe, 0x10325476] }
  # The invariants have these fixtures polled in every RaSTA scenario.
  sci-point-io: { type: modbus-tcp, poll: 40 ms }
  sci-signal-io: { type: modbus-tcp, poll: 60 ms }
devices:
  P1: { kind: point-machine, emulated: true }
  T1: { kind: track-circuit, emulated: true }
  R1: { kind: transponder-reader, emulated: true }
  X1: { kind: level-crossing, emulated: true }
  LC: { kind: atc-logic-controller, emulated: true }
  TR: { kind: atc-transceiver, emulated: true }
  OB: { kind: atc-on-board, emulated: true }
  NLC: { kind: nescs-lc, emulated: true }
  # The emulated box settles within its soak time, however short.
  FC: { kind: nescs-fc, emulated: true, parameters: { soak-time: 40 s } }
  IFC: { kind: nescs-interface-fc, emulated: true }
  BFC: { kind: nescs-boundary-fc, emulated: true }
  YP: { kind: nescs-yard-processor, emulated: true }
  MPU: { kind: tis-mpu, emulated: true }
  TPU: { kind: tis-tpu, emulated: true }
  AWS: { kind: aws, emulated: true }
  ATSS: { kind: ats-s, emulated: true }
  ATS1: { kind: ats-two-coil, emulated: true }
  ATS2: { kind: ats-coil-pattern, emulated: true }
  ATS3: { kind: ats-modulation, emulated: true }
  ATS4: { kind: ats-interruption, emulated: true }
  ATSP: { kind: ats-p, emulated: true }
  SATC: { kind: stepped-atc, emulated: true }
  TVM300: { kind: tvm-300, emulated: true }
  TVM430: { kind: tvm-430, emulated: true }
  LZB: { kind: lzb-80, emulated: true }
  CAT: { kind: cat, emulated: true }
  BACC: { kind: bacc, emulated: true }
  ETCS1: { kind: etcs-1, emulated: true }
  ETCS2: { kind: etcs-2, emulated: true }
  CENTRE: { kind: utcs-centre, emulated: true, parameters: { traffic-time: 1 h } }
  RASTA: { kind: rasta-endpoint, emulated: true, link: rasta-c }
  ECHO: { kind: rasta-echo, emulated: true }
  SP: { kind: sci-point, emulated: true, link: rasta-b, fixture: sci-point-io }
  TDS: { kind: sci-section, emulated: true, link: rasta-d }
  LS: { kind: sci-signal, emulated: true, link: rasta-e, fixture: sci-signal-io }
  IXL: { kind: sci-interlocking, emulated: true }
