version: 1
telegrams:
  brake-poll:
    direction: from-device
    id: 0x510
    reply: brake-answer
    fields: &poll
      - &counter { name: counter, bytes: 1, sequence: true }
      - { name: order, bytes: 2 }
      - &crc { name: crc, crc: CRC-8/SAE-J1850 }
  brake-answer:
    direction: to-device
    id: 0x511
    fields: &answer
      - *counter
      - { name: code, bytes: 1 }
      - { name: data, bytes: 4 }
      - *crc
  propulsion-poll: { direction: from-device, id: 0x520, reply: propulsion-answer, fields: *poll }
  propulsion-answer: { direction: to-device, id: 0x521, fields: *answer }
