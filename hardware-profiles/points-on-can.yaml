# yaml-language-server: $schema=profile.schema.json
version: 1
name: points-on-can
description: The reference point machine wired by CAN, in virtual time.
links:
  bus: { type: slcan, baud: 1000000 }
devices:
  P1: { kind: point-machine, emulated: true, link: bus }
