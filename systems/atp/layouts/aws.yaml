version: 1
telegrams:
  word:
    description: What a magnet says of its signal.
    direction: to-device
    fields:
      - { name: counter, bytes: 1, sequence: true }
      - { name: aspect, bits: 2, description: 1 is clear. 2 is stop. }
      - { bits: 6 }
      - { name: check, crc: CRC-16/IBM-SDLC, order: little }
