# An invented supplier's command, in place of Safeside's: low byte first, a code for each aspect, and a CRC of 16 bits.
version: 1
telegrams:
  command:
    direction: to-device
    order: little
    fields:
      - { name: type, bytes: 1, constant: 0xc0 }
      - { name: destination, bytes: 2 }
      - { name: source, bytes: 2 }
      - { name: sequence, bytes: 2 }
      - { name: echo, bytes: 2 }
      - { name: echoing, bytes: 1 }
      - { name: aspect, bytes: 1, values: { 0x55: stop, 0x5a: caution, 0xa5: reduced, 0xaa: clear } }
      - { name: ats-p, bytes: 1 }
      - { bits: 4 }
      - { name: time-out, bits: 1 }
      - { name: ats-s, bits: 1 }
      - { name: relay-1, bits: 1 }
      - { name: relay-2, bits: 1 }
      - { name: crc, crc: CRC-16/MODBUS }
