# yaml-language-server: $schema=profile.schema.json
version: 1
name: emulated
description: Every reference device, in this process and in virtual time.
devices:
  P1: { kind: point-machine, emulated: true }
  T1: { kind: track-circuit, emulated: true }
  R1: { kind: transponder-reader, emulated: true }
  X1: { kind: level-crossing, emulated: true }
  LC: { kind: atc-logic-controller, emulated: true }
  TR: { kind: atc-transceiver, emulated: true }
  OB: { kind: atc-on-board, emulated: true }
  NLC: { kind: nescs-lc, emulated: true }
  FC: { kind: nescs-fc, emulated: true }
  IFC: { kind: nescs-interface-fc, emulated: true }
  BFC: { kind: nescs-boundary-fc, emulated: true }
  YP: { kind: nescs-yard-processor, emulated: true }
  MPU: { kind: tis-mpu, emulated: true }
  TPU: { kind: tis-tpu, emulated: true }
  CENTRE: { kind: utcs-centre, emulated: true }
