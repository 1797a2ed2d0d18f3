version: 1
telegrams:
  read:
    description: Asks for bytes.
    direction: to-device
    fields:
      - { name: type, bytes: 1, constant: 0x51 }
      - { name: serial, bytes: 1 }
      - { name: space, bytes: 1, values: { 0: memory, 1: card } }
      - { name: address, bytes: 4 }
      - { name: length, bytes: 1 }
      - &crc { name: crc, crc: CRC-32/ISO-HDLC }
  bytes:
    description: The answer.
    direction: from-device
    fields:
      - { name: type, bytes: 1, constant: 0x44 }
      - { name: serial, bytes: 1, description: That of the request. }
      - { name: result, bytes: 1, values: { 0: read, 1: bus-error } }
      - { name: data, bytes: variable, type: hex, description: None after a bus error. }
      - *crc
  record:
    description: One record of a backup.
    direction: from-device
    fields:
      - { name: status, bytes: 92, type: hex }
      - { name: number, bytes: 4, description: One more than the record before. }
      - *crc
