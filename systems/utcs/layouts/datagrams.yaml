version: 1
telegrams:
  site:
    description: A part of the line's data. It has no stamps.
    direction: to-device
    fields:
      - { name: type, bytes: 1, constant: 0x01 }
      - { name: number, bytes: 4, description: Tells this site from the one before. }
      - { name: terminals, bytes: 1, values: { 0: radio, 1: digital-atc, 2: cellphone } }
      - { name: total, bytes: 2, description: How many ways the site has. }
      - { name: first, bytes: 2, description: The number of the first in this part. }
      - &count { name: count, bytes: 1 }
      - name: ways
        repeat: count
        max: 40
        fields:
          - { name: length, bytes: 4, unit: mm }
          - { name: limit, bytes: 2, unit: km/h }
          - { name: fall, bytes: 1, unit: ‰, description: Rounded up. 0 where it is level or rises. }
          - { name: block, bytes: 2, description: From 1. 0 is beyond an open end. }
          - { name: points, bytes: 2, description: 'Those at its end, from 1, or 0.' }
          - { name: branch, bytes: 2, description: 'Where facing points lead in reverse, or 0xFFFF.' }
          - { name: trails, bytes: 1, values: { 0: facing, 1: normal, 2: reverse } }
          - { name: crossing, bytes: 2, description: As points. }
          - { name: diamond, bytes: 2, description: As points. }
          - { name: holds, bytes: 1, description: 1 where it ends at a holding point. }
      - &crc { name: crc, crc: CRC-32/ISO-HDLC }
  probe:
    description: Times a network. It has no stamps.
    direction: to-device
    fields:
      - { name: type, bytes: 1, constant: 0x02 }
      - { name: number, bytes: 4 }
      - *crc
  roster:
    description: From traffic control, which is number 0. Every train that is on the line.
    direction: to-device
    fields:
      - { name: type, bytes: 1, constant: 0x10 }
      - &id { name: id, bytes: 2, description: 'The number of the train, points or crossing.' }
      - &sent { name: sent, bytes: 6, unit: ms }
      - &echo { name: echo, bytes: 6, unit: ms }
      - *count
      - &trains { name: trains, repeat: count, max: 64, fields: [{ name: train, bytes: 2 }] }
      - *crc
  schedule:
    description: From traffic control, for the train `id`.
    direction: to-device
    fields:
      - { name: type, bytes: 1, constant: 0x11 }
      - *id
      - *sent
      - *echo
      - { name: length, bytes: 4, unit: mm }
      - { name: top, bytes: 2, unit: km/h }
      - { name: braking, bytes: 2, unit: mm/s², description: The deceleration of its patterns on the level. }
      - { name: delay, bytes: 2, unit: ms, description: From crossing a pattern until the brake acts. }
      - { name: stands, bytes: 1, description: 1 while it is known to stand with no path. }
      - { name: front, bytes: 4, unit: mm, description: "Where it then stands, from the start of the route's first way." }
      - *count
      - { name: route, repeat: count, max: 255, fields: [{ name: way, bytes: 2 }] }
      - *crc
  position:
    description: From a train's radio terminal.
    direction: to-device
    fields:
      - { name: type, bytes: 1, constant: 0x12 }
      - *id
      - *sent
      - *echo
      - { name: way, bytes: 2, description: The one that its front is in. }
      - { name: front, bytes: 4, unit: mm, description: From that way's start. }
      - { name: holds, bytes: 4, unit: mm, description: How far beyond the front its furthest path has reached. }
      - { name: speed, bytes: 2, unit: cm/s }
      - { name: power, bytes: 2, unit: mm/s², description: What its motors could now add to that. }
      - *crc
  occupancy:
    description: From the digital ATC terminal, which is number 0.
    direction: to-device
    fields:
      - { name: type, bytes: 1, constant: 0x13 }
      - *id
      - *sent
      - *echo
      - { name: clear, bytes: variable, type: hex, description: 'A bit for each block, set while it shows clear. Block 1 is bit 0 of the first byte.' }
      - *crc
  points-status:
    description: From the terminal of a set of points.
    direction: to-device
    fields:
      - { name: type, bytes: 1, constant: 0x14 }
      - *id
      - *sent
      - *echo
      - { name: called, bytes: 1, values: &lies { 0: none, 1: normal, 2: reverse } }
      - { name: detected, bytes: 1, values: *lies }
      - *crc
  crossing-status:
    description: From the terminal of a crossing.
    direction: to-device
    fields:
      - { name: type, bytes: 1, constant: 0x15 }
      - *id
      - *sent
      - *echo
      - { name: allows, bytes: 1, description: 1 while it is closed and has no obstacle. }
      - *count
      - *trains
      - *crc
  probe-answer:
    description: At once, and on the network that the probe came by.
    direction: from-device
    fields:
      - { name: type, bytes: 1, constant: 0x82 }
      - { name: number, bytes: 4 }
      - *crc
  status:
    description: To traffic control.
    direction: from-device
    fields:
      - { name: type, bytes: 1, constant: 0x90 }
      - *id
      - *sent
      - *echo
      - { name: site, bytes: 4, description: The number of the site that it works with. }
      - *crc
  command:
    description: A train's run command.
    direction: from-device
    fields:
      - { name: type, bytes: 1, constant: 0x92 }
      - *id
      - *sent
      - *echo
      - { name: way, bytes: 2, description: 'The one in which the centre has its rear, or 0xFFFF for no path.' }
      - { name: limit, bytes: 4, unit: mm, description: "The path's end, from that way's start and along the route." }
      - { name: fall, bytes: 1, unit: ‰, description: The steepest from that way to the limit. }
      - *count
      - name: restrictions
        repeat: count
        max: 64
        fields:
          - { name: from, bytes: 4, unit: mm, description: As the limit. The first is 0. }
          - { name: limit, bytes: 2, unit: km/h, description: Until the next. }
      - *crc
  occupancy-answer:
    description: To the digital ATC terminal, so that it has something to echo.
    direction: from-device
    fields:
      - { name: type, bytes: 1, constant: 0x93 }
      - *id
      - *sent
      - *echo
      - *crc
  points-call:
    description: To the terminal of a set of points. With `none` they stay as they are.
    direction: from-device
    fields:
      - { name: type, bytes: 1, constant: 0x94 }
      - *id
      - *sent
      - *echo
      - { name: lie, bytes: 1, values: *lies }
      - *crc
  crossing-call:
    description: To the terminal of a crossing. It is closed for these trains, and open if there are none.
    direction: from-device
    fields:
      - { name: type, bytes: 1, constant: 0x95 }
      - *id
      - *sent
      - *echo
      - { name: keep, bytes: 1, description: With 1 it stays as it is. }
      - *count
      - *trains
      - *crc
