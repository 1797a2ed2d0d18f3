version: 1
telegrams:
  status:
    description: The reader's health.
    direction: from-device
    every: 50 ms
    fields:
      - { name: type, bytes: 1, constant: 0x53 }
      - { name: counter, bytes: 1, sequence: true }
      - { bits: 7 }
      - { name: antenna-failed, bits: 1 }
      - { name: rejected, bytes: 2 }
      - { name: crc, crc: CRC-16/IBM-3740 }
  report:
    description: Each transponder that is read counts as a change.
    direction: from-device
    heartbeat: status
    fields:
      - { name: type, bytes: 1, constant: 0x52 }
      - { name: counter, bytes: 1, sequence: true }
      - { name: telegram, bytes: 6, type: hex }
      - { name: crc, crc: CRC-16/IBM-3740 }
