# What a boundary FC exchanges with the other system, on its serial and its Ethernet side alike.
version: 1
telegrams:
  contacts:
    description: From the other system.
    direction: to-device
    every: 100 ms
    on-change: true
    fields:
      - { name: type, bytes: 1, constant: 0x43 }
      - { name: sender, bytes: 1, constant: 0x10, sender: true }
      - &counter { name: counter, bytes: 1, sequence: true }
      - { bits: 5 }
      - { name: contact-3, bits: 1 }
      - { name: contact-2, bits: 1 }
      - { name: contact-1, bits: 1 }
      - &crc { name: crc, crc: CRC-32/ISCSI }
  outputs:
    description: To the other system.
    direction: from-device
    every: 100 ms
    on-change: true
    fields:
      - { name: type, bytes: 1, constant: 0x4f }
      - { name: sender, bytes: 1, constant: 0x20, sender: true }
      - *counter
      - { bits: 6 }
      - { name: output-2, bits: 1 }
      - { name: output-1, bits: 1 }
      - *crc
