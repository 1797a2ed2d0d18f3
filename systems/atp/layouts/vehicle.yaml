version: 1
telegrams:
  vehicle:
    description: Sent about every 100 ms, and when the driver moves a control.
    direction: to-device
    fields:
      - &counter { name: counter, bytes: 1, sequence: true }
      - { name: pulses, bytes: 4, description: The tachometer's count. It wraps. }
      - { name: pulse-time, bytes: 2, unit: ms, description: When it was taken. It wraps. }
      - { name: pulse-length, bytes: 2, scale: 0.01, unit: mm }
      - { name: handle, bits: 1, description: The brake handle is applied. }
      - { name: button, bits: 1 }
      - { name: calls, bits: 1, description: The train will call at the next station. }
      - { bits: 5 }
      - { name: train-number, bytes: 1 }
      - { name: train-length, bytes: 2, unit: m }
      - { name: service-brake, bytes: 2, scale: 0.001, unit: m/s2 }
      - { name: build-up, bytes: 2, unit: ms, description: Of the service brake. }
      - { name: notches, bytes: 1 }
      - &check { name: check, crc: CRC-16/IBM-SDLC, order: little }
  status:
    direction: from-device
    every: 100 ms
    on-change: true
    fields:
      - *counter
      - { name: emergency, bits: 1 }
      - { name: notch, bits: 7, description: The service brake. 0 is off. }
      - { name: alarm, bits: 1 }
      - { name: outvoted, bits: 3, description: The channel that the other two overrule. Otherwise 0. }
      - name: reason
        bits: 4
        values: { 0: none, 1: tachometer, 2: no-signal, 3: unconfirmed, 4: overspeed, 5: overrun, 6: equipment }
      - { name: permitted, bytes: 2, unit: km/h, description: Rounded down. 0 in a system that has no such speed. }
      - *check
