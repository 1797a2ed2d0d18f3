version: 1
telegrams:
  word:
    description: The 70-bit loop telegram.
    direction: to-device
    fields:
      - { name: counter, bytes: 1, sequence: true }
      - { name: train, bits: 8, description: The number of the train that it is for. }
      - { name: limit, bits: 6, scale: 5, unit: km/h, description: The line speed. }
      - { name: distance, bits: 14, unit: m, description: To the stopping point. }
      - { name: deceleration, bits: 8, scale: 0.01, unit: m/s2, description: Of the pattern. }
      - { name: slow-start, bits: 14, unit: m, description: To a speed restriction. }
      - { name: slow-length, bits: 14, unit: m }
      - { name: slow-speed, bits: 6, scale: 5, unit: km/h, description: 0 if there is none. }
      - { bits: 2 }
      - { name: check, crc: CRC-16/IBM-SDLC, order: little }
