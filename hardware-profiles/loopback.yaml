# yaml-language-server: $schema=profile.schema.json
version: 1
name: loopback
description: Every reference device, in a second process and in real time, over sockets and socat ptys.
emulation: loopback
# Links without an address get a free port or a new pty. The gaps allow for a busy computer.
links:
  points: &rtu { type: modbus-rtu, baud: 19200, parity: even, poll: 20 ms, max-gap: 500 ms }
  track: *rtu
  reader: { type: serial, baud: 115200, max-gap: 500 ms }
  crossing: { type: slcan, baud: 1000000, max-gap: 500 ms }
  fixtures: { type: modbus-tcp, poll: 20 ms, max-gap: 500 ms }
devices:
  P1: { kind: point-machine, emulated: true, link: points, fixture: { link: fixtures, unit: 1 } }
  T1: { kind: track-circuit, emulated: true, link: track, fixture: { link: fixtures, unit: 2 } }
  R1: { kind: transponder-reader, emulated: true, link: reader, fixture: { link: fixtures, unit: 3 } }
  X1: { kind: level-crossing, emulated: true, link: crossing, fixture: { link: fixtures, unit: 4 } }
