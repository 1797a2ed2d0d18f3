# What a boundary FC exchanges with the encoder of an existing ATS-P system beyond the boundary.
version: 1
telegrams:
  from-encoder:
    description: From the encoder.
    direction: to-device
    every: 100 ms
    on-change: true
    fields:
      - { name: type, bytes: 1, constant: 0x45 }
      - { name: sender, bytes: 1, constant: 0x11, sender: true }
      - &counter { name: counter, bytes: 1, sequence: true }
      - { name: train-code, bytes: 1, values: { 0: none, 1: normal, 2: high-braking } }
      - &crc { name: crc, crc: CRC-32/ISCSI }
  to-encoder:
    description: To the encoder.
    direction: from-device
    every: 100 ms
    on-change: true
    fields:
      - { name: type, bytes: 1, constant: 0x50 }
      - { name: sender, bytes: 1, constant: 0x20, sender: true }
      - *counter
      - { bits: 6 }
      - { name: ats-p, bits: 2, description: How many blocks are clear ahead. }
      - *crc
