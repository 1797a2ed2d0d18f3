# Two telegrams of lan.yaml, as a transmitter/receiver sees them.
version: 1
telegrams:
  orders:
    direction: to-device
    every: 160 ms
    on-change: true
    fields:
      - { name: type, bytes: 1, constant: 0x4f }
      - &area { name: area, bytes: 1, constant: 2, sender: true }
      - &counter { name: counter, bytes: 1, sequence: true }
      - { name: version, bytes: 1 }
      - { name: entry, bytes: 2 }
      - { name: circuits, repeat: 8, fields: [{ name: stop, bytes: 2 }] }
      - &crc { name: crc, crc: CRC-32/ISO-HDLC }
  levels:
    direction: from-device
    every: 160 ms
    on-change: true
    fields:
      - { name: type, bytes: 1, constant: 0x4c }
      - *area
      - *counter
      - { name: circuits, repeat: 8, fields: [{ name: level, bytes: 1, unit: '%' }] }
      - *crc
