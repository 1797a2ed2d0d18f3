version: 1
telegrams:
  word:
    description: A ground coil.
    direction: to-device
    fields:
      - { name: counter, bytes: 1, sequence: true }
      - { name: frequency, bits: 8, unit: kHz, description: At which it resonates. }
      - { name: check, crc: CRC-16/IBM-SDLC, order: little }
