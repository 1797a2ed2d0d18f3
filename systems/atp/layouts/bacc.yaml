version: 1
telegrams:
  word:
    description: The codes on both carriers. 0 is no carrier.
    direction: to-device
    fields:
      - { name: counter, bytes: 1, sequence: true }
      - { name: rate-50, bits: 9, description: Pulses a minute at 50 Hz. }
      - { name: rate-178, bits: 9, description: Pulses a minute at 178 Hz. }
      - { bits: 6 }
      - { name: check, crc: CRC-16/IBM-SDLC, order: little }
