version: 1
telegrams:
  word:
    description: An authority with its track data.
    direction: to-device
    fields:
      - { name: counter, bytes: 1, sequence: true }
      - { name: limit, bits: 6, scale: 5, unit: km/h, description: The line speed. }
      - { name: distance, bits: 15, unit: m, description: To the stopping point. }
      - { name: fall, bits: 6, unit: ‰, description: The steepest on the way. }
      - { name: slow-start, bits: 15, unit: m, description: To a speed restriction. }
      - { name: slow-length, bits: 15, unit: m }
      - { name: slow-speed, bits: 6, scale: 5, unit: km/h, description: 0 if there is none. }
      - { name: second-start, bits: 15, unit: m, description: To a speed restriction. }
      - { name: second-length, bits: 15, unit: m }
      - { name: second-speed, bits: 6, scale: 5, unit: km/h, description: 0 if there is none. }
      - { bits: 5 }
      - { name: check, crc: CRC-16/IBM-SDLC, order: little }
