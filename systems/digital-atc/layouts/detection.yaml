version: 1
telegrams:
  detection:
    description: The 16-bit detection signal.
    direction: from-device
    every: 160 ms
    fields:
      - { name: unit, bits: 3, description: Its low three bits. }
      - { name: circuit, bits: 5, description: Its low five bits. }
      - { name: check, crc: CRC-8/SAE-J1850 }
