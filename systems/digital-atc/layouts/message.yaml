version: 1
telegrams:
  message:
    description: The 64-bit ATC message, with its frame check.
    direction: to-device
    fields:
      - { name: serial, bytes: 1, sequence: true }
      - { name: unit, bytes: 1, description: The logic unit of the circuit that carries it. }
      - { name: circuit, bytes: 1 }
      - { name: stop-unit, bytes: 1 }
      - { name: stop-circuit, bytes: 1, description: The train must stop before this circuit ends. }
      - { name: version, bytes: 1, description: The geographic version. }
      - { bits: 10 }
      - { name: company, bits: 3, description: Only DS-ATC uses it. It is 0 otherwise. }
      - { name: stop-company, bits: 3, description: The same. }
      - { name: check, crc: CRC-16/IBM-SDLC, order: little }
