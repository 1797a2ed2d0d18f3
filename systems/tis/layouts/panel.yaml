version: 1
telegrams:
  poll:
    description: What the graphic panel shows.
    direction: from-device
    reply: answer
    fields:
      - { name: type, bytes: 1, constant: 0x50 }
      - &counter { name: counter, bytes: 1, sequence: true }
      - { name: role, bytes: 1, values: { 0: standby, 1: master } }
      - { name: page, bytes: 1 }
      - { name: faults, bytes: 4, description: Bit 0 is car 1. }
      - { name: failed, bytes: 4, description: The same. }
      - { name: detail, bytes: 58, type: hex, description: The start of the status of the car that `page` names. }
      - { bytes: 26, type: hex }
      - &crc { name: crc, crc: CRC-32/ISO-HDLC }
  answer:
    description: The panel's status, and what the driver has touched.
    direction: to-device
    fields:
      - { name: type, bytes: 1, constant: 0x41 }
      - *counter
      - { name: code, bytes: 1, description: Any but 0 is a fault. }
      - { name: data, bytes: 4 }
      - { name: page, bytes: 1, description: The car to show. 0 is none. }
      - { name: order, bytes: 2 }
      - { bytes: 86, type: hex }
      - *crc
