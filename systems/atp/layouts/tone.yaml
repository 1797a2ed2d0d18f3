version: 1
telegrams:
  word:
    description: The code of a track circuit.
    direction: to-device
    fields:
      - { name: counter, bytes: 1, sequence: true }
      - { name: tone, bits: 12, scale: 0.1, unit: Hz, description: The frequency of its modulation. }
      - { bits: 4 }
      - { name: check, crc: CRC-16/IBM-SDLC, order: little }
