version: 1
telegrams:
  word:
    description: The code of a track circuit.
    direction: to-device
    fields:
      - { name: counter, bytes: 1, sequence: true }
      - { name: gap, bits: 12, unit: ms, description: How long its current was last interrupted. }
      - { bits: 4 }
      - { name: check, crc: CRC-16/IBM-SDLC, order: little }
