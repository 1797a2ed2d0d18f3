version: 1
telegrams:
  word:
    description: The 27-bit word of a block.
    direction: to-device
    fields:
      - { name: counter, bytes: 1, sequence: true }
      - { name: block, bits: 4, description: From 1 to 15. It differs from the block before. }
      - { name: entry, bits: 7, scale: 2.5, unit: km/h, description: At the start of the block. }
      - { name: exit, bits: 7, scale: 2.5, unit: km/h, description: At its end. }
      - { name: length, bits: 9, scale: 10, unit: m }
      - { bits: 5 }
      - { name: check, crc: CRC-16/IBM-SDLC, order: little }
