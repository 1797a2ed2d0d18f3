version: 1
telegrams:
  frame:
    description: Every frame on the ring.
    direction: to-device
    fields:
      - { name: type, bytes: 1, values: { 66: beat, 67: command, 82: response, 83: share } }
      - { name: to, bytes: 1, description: A car. }
      - { name: from, bytes: 1, description: A car. }
      - { name: serial, bytes: 1 }
      - { name: body, bytes: 92, type: hex }
      - { name: crc, crc: CRC-32/ISO-HDLC }
