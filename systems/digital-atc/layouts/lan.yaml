# As a logic controller sees them.
version: 1
telegrams:
  levels:
    description: From the transmitter/receiver.
    direction: to-device
    every: 160 ms
    on-change: true
    fields:
      - { name: type, bytes: 1, constant: 0x4c }
      - &area { name: area, bytes: 1, constant: 2, sender: true }
      - &counter { name: counter, bytes: 1, sequence: true }
      - { name: circuits, repeat: 8, fields: [{ name: level, bytes: 1, unit: '%' }] }
      - &crc { name: crc, crc: CRC-32/ISO-HDLC }
  routes:
    description: From the interlocking.
    direction: to-device
    every: 160 ms
    on-change: true
    fields:
      - { name: type, bytes: 1, constant: 0x52 }
      - *area
      - *counter
      - { name: route, bytes: 1, values: { 0: none, 1: main, 2: branch, 3: invalid } }
      - *crc
  neighbour:
    description: From the logic controller of the next area.
    direction: to-device
    every: 160 ms
    on-change: true
    fields:
      - { name: type, bytes: 1, constant: 0x4e }
      - { name: area, bytes: 1, constant: 3, sender: true }
      - *counter
      - { name: beyond, bytes: 2 }
      - *crc
  orders:
    description: From the logic controller.
    direction: from-device
    every: 160 ms
    on-change: true
    fields:
      - { name: type, bytes: 1, constant: 0x4f }
      - *area
      - *counter
      - { name: version, bytes: 1 }
      - { name: entry, bytes: 2 }
      - { name: circuits, repeat: 8, fields: [{ name: stop, bytes: 2 }] }
      - *crc
