# What a yard processor exchanges with the interlocking, for its two devices.
version: 1
telegrams:
  controls:
    description: From the interlocking.
    direction: to-device
    every: 100 ms
    on-change: true
    fields:
      - { name: type, bytes: 1, constant: 0x43 }
      - { name: sender, bytes: 1, constant: 0x30, sender: true }
      - &counter { name: counter, bytes: 1, sequence: true }
      - name: devices
        repeat: 2
        fields:
          - { bits: 1 }
          - { name: aspect, bits: 2, values: { 0: stop, 1: caution, 2: reduced, 3: clear } }
          - { name: ats-p, bits: 2 }
          - { name: ats-s, bits: 1 }
          - { name: relay-1, bits: 1 }
          - { name: relay-2, bits: 1 }
      - &crc { name: crc, crc: CRC-32/ISCSI }
  indications:
    description: To the interlocking.
    direction: from-device
    every: 100 ms
    on-change: true
    fields:
      - { name: type, bytes: 1, constant: 0x49 }
      - { name: sender, bytes: 1, constant: 0x40, sender: true }
      - *counter
      - name: devices
        repeat: 2
        fields:
          - { name: obeying, bits: 1 }
          - { name: lamps-proved, bits: 1 }
          - { name: own-clear, bits: 1 }
          - { name: rear-clear, bits: 1 }
          - { bits: 1 }
          - { name: input-1, bits: 1 }
          - { name: input-2, bits: 1 }
          - { name: input-3, bits: 1 }
      - *crc
