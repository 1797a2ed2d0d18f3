version: 1
telegrams:
  load:
    description: A part of a database, for one side of a memory board.
    direction: to-device
    fields:
      - { name: slot, bytes: 1, values: { 0: none, 1: 1-old, 2: 1-new, 3: 2-old, 4: 2-new } }
      - { bits: 6 }
      - { name: first, bits: 1 }
      - { name: last, bits: 1 }
      - { name: data, bytes: variable, type: hex }
      - { name: check, crc: CRC-16/IBM-SDLC, order: little }
