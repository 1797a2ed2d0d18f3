version: 1
name: known-delays
description: The delay standard by which "safeside qualify" measures the rig itself.
emulation: loopback
devices:
  D1: { kind: delay-standard, emulated: true }
