version: 1
telegrams:
  word:
    description: One coil of a pair.
    direction: to-device
    fields:
      - { name: counter, bytes: 1, sequence: true }
      - { name: coil, bits: 2, description: 1 is the first. 2 is the second. }
      - { name: time, bits: 16, unit: ms, description: When the pick-up passed it. It wraps. }
      - { bits: 6 }
      - { name: check, crc: CRC-16/IBM-SDLC, order: little }
