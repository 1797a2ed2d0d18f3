version: 1
telegrams:
  alive:
    description: Shows that the tap is listening.
    direction: from-device
    every: 100 ms
    fields:
      - { name: type, bytes: 1, constant: 0x41 }
      - &counter { name: counter, bytes: 1, sequence: true }
  detection:
    description: Each detection signal, as it begins.
    direction: from-device
    heartbeat: alive
    fields:
      - { name: type, bytes: 1, constant: 0x44 }
      - *counter
      - { name: word, bytes: 2, type: hex }
  burst:
    description: Each ATC message, a fixed time after it begins.
    direction: from-device
    heartbeat: alive
    fields:
      - { name: type, bytes: 1, constant: 0x42 }
      - *counter
      - { name: content, bytes: variable, type: hex }
