version: 1
name: nescs-fc-example
description: The field controller of fc.py, on its default ports.
links:
  fc:
    type: nescs
    paths:
      - { host: 127.0.0.1, port: 50011 }
      - { host: 127.0.0.1, port: 50012 }
      - { host: 127.0.0.1, port: 50013 }
      - { host: 127.0.0.1, port: 50014 }
  io: { type: modbus-tcp, host: 127.0.0.1, port: 50015, poll: 10 ms }
devices:
  FC:
    kind: nescs-fc
    link: fc
    fixture: io
    # It lacks these, so scenarios that need them are not run.
    signals:
      contact-1: none
      own-shunt: none
      rear-shunt: none
      break-red: none
      break-yellow: none
      break-green: none
      fail-fan-a: none
      fail-fan-b: none
      passing-code: none
      feed: none
      own-indicator: none
      rear-indicator: none
