# Each datagram is the same header, a content whose safe side is all zeros, and a CRC.
# A direction is as a field controller or a serviced unit sees it.
version: 1
telegrams:
  command:
    description: From a logic controller or yard processor to a field controller.
    direction: to-device
    fields:
      - { name: type, bytes: 1, constant: 0x01 }
      - &source { name: source, bytes: 2, description: The ID of the sender. }
      - &destination { name: destination, bytes: 2, description: The ID of the receiver. }
      - &sequence { name: sequence, bytes: 2, description: Its sequence number. }
      - &echo { name: echo, bytes: 2, description: A sequence number of the receiver's. }
      - &echoing { name: echoing, bytes: 1, type: boolean, description: "0 until there is one to echo, and then 1." }
      - { name: time-out, bits: 1, description: The sender has lost the feedback. }
      - { name: aspect, bits: 2, values: { 0: stop, 1: caution, 2: reduced, 3: clear } }
      - { name: ats-p, bits: 2, description: How many blocks are clear ahead. }
      - { name: ats-s, bits: 1, description: The ATS-S transponder lets trains pass. }
      - { name: relay-1, bits: 1, description: Output relay 1 is up. }
      - { name: relay-2, bits: 1, description: Output relay 2 is up. }
      - &crc { name: crc, crc: CRC-32/ISCSI }
  feedback:
    description: The answer to a command.
    direction: from-device
    fields:
      - { name: type, bytes: 1, constant: 0x02 }
      - *source
      - *destination
      - *sequence
      - *echo
      - *echoing
      - { name: obeying, bits: 1, description: The outputs follow the commands. }
      - { name: lamps-proved, bits: 1, description: No lamp is broken. }
      - { name: own-clear, bits: 1, description: The near half of the signal's block is clear. }
      - { name: rear-clear, bits: 1, description: The far half of the block in rear is clear. }
      - { bits: 1 }
      - { name: input-1, bits: 1, description: Input relay 1 is up. }
      - { name: input-2, bits: 1, description: Input relay 2 is up. }
      - { name: input-3, bits: 1, description: Input relay 3 is up. }
      - { name: train-code, bytes: 1, values: { 0: none, 1: normal, 2: high-braking } }
      - *crc
  boundary:
    description: Between adjacent logic controllers. It tells of the sender's first signal on each of four tracks.
    direction: to-device
    fields:
      - { name: type, bytes: 1, constant: 0x03 }
      - *source
      - *destination
      - *sequence
      - *echo
      - *echoing
      - { name: rear-clear-1, bits: 1, description: The far half of the block in rear of it is clear. }
      - { name: proved-1, bits: 1, description: Its feedback is in use and its lamps are proved. }
      - { name: blocks-1, bits: 2, description: Its ATS-P code. }
      - { name: rear-clear-2, bits: 1, description: The same for track 2. }
      - { name: proved-2, bits: 1 }
      - { name: blocks-2, bits: 2 }
      - { name: rear-clear-3, bits: 1, description: The same for track 3. }
      - { name: proved-3, bits: 1 }
      - { name: blocks-3, bits: 2 }
      - { name: rear-clear-4, bits: 1, description: The same for track 4. }
      - { name: proved-4, bits: 1 }
      - { name: blocks-4, bits: 2 }
      - *crc
  poll:
    description: From remote monitoring.
    direction: to-device
    fields:
      - { name: type, bytes: 1, constant: 0x11 }
      - *source
      - *destination
      - *sequence
      - *echo
      - *echoing
      - { name: wanted, bytes: 2, description: The number of a log entry. }
      - *crc
  status:
    description: The answer to a poll.
    direction: from-device
    fields:
      - { name: type, bytes: 1, constant: 0x12 }
      - *source
      - *destination
      - *sequence
      - *echo
      - *echoing
      - { name: running, bits: 1, description: The unit has not been stopped. }
      - { bits: 1 }
      - { name: side-a-failed, bits: 1 }
      - { name: side-b-failed, bits: 1 }
      - { name: path-failed, bits: 1 }
      - { name: partner-lost, bits: 1 }
      - { name: lamp-failed, bits: 1 }
      - { name: fan-failed, bits: 1 }
      - { name: current-version, bytes: 2, description: Of the data in use. }
      - { name: stored-version, bytes: 2, description: Of the other data. }
      - { name: logged, bytes: 2, description: The number of the latest log entry. }
      - { name: entry, bytes: 2, description: 'The number that was wanted, or 0 if the log lacks it.' }
      - name: event
        bytes: 1
        values:
          0: none
          1: booted
          2: reset
          3: stopped
          4: started
          5: loaded
          6: switched
          7: side-a-failed
          8: side-b-failed
          9: path-failed
          10: partner-lost
          11: lamp-failed
          12: fan-failed
      - { name: age, bytes: 2, unit: s, description: 'Of that entry, at most 65535.' }
      - *crc
  order:
    description: From remote control or the maintenance terminal.
    direction: to-device
    fields:
      - { name: type, bytes: 1, constant: 0x13 }
      - *source
      - *destination
      - *sequence
      - *echo
      - *echoing
      - { name: ticket, bytes: 1, description: It changes with each new order. }
      - { name: order, bytes: 1, values: { 0: none, 1: reset, 2: stop, 3: start, 4: load, 5: switch } }
      - { name: first-number, bytes: 2, description: For a reset. }
      - { name: data, bytes: variable, type: hex, description: For a load. }
      - *crc
  receipt:
    description: The answer to an order.
    direction: from-device
    fields:
      - { name: type, bytes: 1, constant: 0x14 }
      - *source
      - *destination
      - *sequence
      - *echo
      - *echoing
      - { name: ready, bytes: 1, type: boolean, description: '1 while the orders are in use.' }
      - { name: handled, bytes: 1, description: The latest ticket. }
      - { name: result, bytes: 1, values: { 0: none, 1: done, 2: refused } }
      - *crc
