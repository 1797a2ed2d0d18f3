version: 1
telegrams:
  poll:
    description: The unit asks a subsystem for its status.
    direction: from-device
    reply: answer
    fields:
      - { name: type, bytes: 1, constant: 0x50 }
      - &counter { name: counter, bytes: 1, sequence: true }
      - { name: order, bytes: 2 }
      - { bytes: 92, type: hex }
      - &crc { name: crc, crc: CRC-32/ISO-HDLC }
  answer:
    description: The subsystem's.
    direction: to-device
    fields:
      - { name: type, bytes: 1, constant: 0x41 }
      - *counter
      - { name: code, bytes: 1, description: Any but 0 is a fault. }
      - { name: data, bytes: 4 }
      - { bytes: 89, type: hex }
      - *crc
