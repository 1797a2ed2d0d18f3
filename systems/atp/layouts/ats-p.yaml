version: 1
telegrams:
  word:
    description: The 48 bits of a transponder.
    direction: to-device
    fields:
      - { name: counter, bytes: 1, sequence: true }
      - { name: limit, bits: 6, scale: 5, unit: km/h, description: The line speed. }
      - { name: distance, bits: 12, scale: 4, unit: m, description: To the stopping point. }
      - { name: fall, bits: 4, scale: 3, unit: ‰, description: The steepest on the way. }
      - { name: slow-start, bits: 10, scale: 4, unit: m, description: To a speed restriction. }
      - { name: slow-length, bits: 10, scale: 4, unit: m }
      - { name: slow-speed, bits: 6, scale: 5, unit: km/h, description: 0 if there is none. }
      - { name: check, crc: CRC-16/IBM-SDLC, order: little }
  train:
    description: What the train tells each transponder that it passes.
    direction: from-device
    every: 500 ms
    on-change: true
    fields:
      - { name: counter, bytes: 1, sequence: true }
      - { name: stopping, bits: 1, description: It will call at the next station. }
      - { bits: 7 }
      - { name: check, crc: CRC-16/IBM-SDLC, order: little }
