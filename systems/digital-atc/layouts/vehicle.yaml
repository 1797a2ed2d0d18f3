version: 1
telegrams:
  tachometer:
    description: Sent about every 100 ms.
    direction: to-device
    id: 0x080
    fields:
      - { name: pulses, bytes: 4, description: It wraps. }
      - { name: time, bytes: 2, unit: ms, description: When they were counted. It wraps. }
      - &counter { name: counter, bytes: 1, sequence: true }
      - &crc { name: crc, crc: CRC-8/SAE-J1850 }
  brake:
    direction: from-device
    id: 0x100
    every: 100 ms
    on-change: true
    fields:
      - { name: emergency, bits: 1 }
      - { name: notch, bits: 7 }
      - { name: approach-lamp, bits: 1 }
      - { name: red-zero, bits: 1 }
      - { name: braking, bits: 2, values: { 0: none, 1: pattern, 2: ceiling, 3: emergency } }
      - name: reason
        bits: 4
        values:
          0: none
          1: stopping-point
          2: curve
          3: turnout
          4: limit
          5: no-position
          6: no-message
          7: tachometer
          8: overrun
          9: database
          10: version
          11: company
          12: equipment
      - { name: cab-speed, bytes: 1, unit: km/h }
      - { name: board, bits: 2 }
      - { name: side, bits: 2, values: { 0: none, 1: old, 2: new } }
      - { name: loads, bits: 4 }
      - { name: version, bytes: 1 }
      - name: failed-part
        bytes: 1
        values: { 0: none, 1: control-1, 2: control-2, 3: transponder-1, 4: transponder-2, 5: database-1, 6: database-2 }
      - *counter
      - *crc
  monitor:
    direction: from-device
    id: 0x200
    every: 200 ms
    fields:
      - { name: distance, bytes: 2, unit: m }
      - { name: permitted, bytes: 2, scale: 0.1, unit: km/h }
      - { name: stop, bytes: 2 }
      - *counter
      - *crc
  position:
    direction: from-device
    id: 0x201
    every: 200 ms
    fields:
      - { name: block, bytes: 2 }
      - { name: company, bits: 3 }
      - { name: located, bits: 1 }
      - { name: to-go, bits: 20, type: signed, scale: 0.1, unit: m }
      - { name: accepted, bytes: 1 }
      - *counter
      - *crc
  record:
    description: Each record, as it is stored.
    direction: from-device
    id: 0x300
    heartbeat: brake
    fields:
      - { name: number, bytes: 2 }
      - *counter
      - *crc
  recall:
    direction: to-device
    id: 0x301
    fields:
      - { name: number, bytes: 2 }
      - *counter
      - *crc
  recalled:
    description: The record that was last asked for. Its number is 0 if there is none.
    direction: from-device
    id: 0x302
    every: 500 ms
    on-change: true
    fields:
      - { name: number, bytes: 2 }
      - { name: speed, bytes: 2, scale: 0.1, unit: km/h }
      - { name: emergency, bits: 1 }
      - { name: notch, bits: 7 }
      - { name: failed-parts, bytes: 1 }
      - *counter
      - *crc
