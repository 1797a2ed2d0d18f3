version: 1
telegrams:
  control:
    description: The body of a command or a beat.
    direction: to-device
    fields:
      - { name: order, bytes: 2, description: "The driver's, for every subsystem." }
      - { name: phase, bytes: 2, unit: ms, description: How long ago the master's cycle began. }
      - { bytes: 88, type: hex }
  status:
    description: The body of a response or a share.
    direction: from-device
    fields:
      - { name: car, bytes: 1 }
      - { name: kind, bytes: 1, values: { 0: failed, 1: end, 2: motor, 3: trailer } }
      - { name: fault, bytes: 1, description: 1 while the car has a fault. }
      - { name: boards, bytes: 1, description: 'Bit 0 is set while inputs 1 to 48 are valid, and bit 1 for 49 to 96.' }
      - { name: inputs, bytes: 12, type: hex, description: 'Input 1 is bit 0 of the first byte, and input 9 bit 0 of the next.' }
      - name: subsystems
        repeat: 7
        fields:
          - { name: state, bytes: 1, values: { 0: none, 1: valid, 2: invalid } }
          - { name: code, bytes: 1 }
          - { name: data, bytes: 4 }
      - { bytes: 34, type: hex }
