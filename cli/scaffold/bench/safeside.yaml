# yaml-language-server: $schema=node_modules/safeside/hardware-profiles/profile.schema.json
version: 1
name: my-bench

devices:
  P1: { kind: point-machine, emulated: true }

# To test a real device, give it a link and say where its signals are. Then take P1 and its feature away.
#  K1:
#    link: io
#    signals:
#      drive: { direction: to-device, coil: 0, safe: false }
#      contact: { direction: from-device, discrete-input: 0 }
#links:
#  io: { type: modbus-tcp, host: 127.0.0.1, port: 1502, unit: 1, poll: 10 ms }
#settle: 200 ms # for it to come to rest between scenarios
