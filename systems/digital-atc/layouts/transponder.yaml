version: 1
telegrams:
  fix:
    description: The 48 bits of a transponder, sent as the front of the train passes it.
    direction: to-device
    fields:
      - { name: unit, bytes: 1 }
      - { name: circuit, bytes: 1 }
      - { name: to-go, bytes: 3, scale: 0.1, unit: m, description: To the far end of the circuit. }
      - { bits: 5 }
      - { name: company, bits: 3 }
      - { name: check, crc: CRC-16/IBM-SDLC, order: little }
