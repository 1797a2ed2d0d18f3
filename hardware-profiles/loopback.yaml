# yaml-language-server: $schema=profile.schema.json
version: 1
name: loopback
description: Every reference device, in a second process and in real time, over sockets and socat ptys.
emulation: loopback
# Links without an address get a free port or a new pty. The gaps allow for a busy computer.
links:
  points: { type: modbus-rtu, baud: 19200, parity: even, poll: 20 ms, max-gap: 500 ms }
  points-fixture: { type: modbus-tcp, poll: 20 ms, max-gap: 500 ms }
devices:
  P1: { kind: point-machine, emulated: true, link: points, fixture: points-fixture }
