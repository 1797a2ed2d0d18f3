# yaml-language-server: $schema=node_modules/safeside/hardware-profiles/profile.schema.json
version: 1
name: my-system
extensions: [./system.ts]

devices:
  K1: { kind: my-system, emulated: true }

# To see a fail, add "defect: slow" to K1. To test a real device, give it a link in place of "emulated":
#  K1: { kind: my-system, link: io }
#links:
#  io: { type: modbus-tcp, host: 127.0.0.1, port: 1502, poll: 10 ms }
