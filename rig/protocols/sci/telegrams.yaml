# The payloads of EULYNX SCI, after the header of 43 bytes. An id is the protocol type and then the message type.
# A direction is as a field element sees it. A name with "@" is the form that some implementations use instead.
version: 1
telegrams:
  version-check:
    { id: 0x0024, direction: to-device, fields: [{ name: version, bytes: 1 }] }
  version-answer:
    id: 0x0025
    direction: from-device
    fields:
      - { name: result, bytes: 1, values: { 1: differs, 2: matches } }
      - { name: version, bytes: 1 }
      - { name: length, bytes: 1, length: true, from: checksum, to: checksum }
      - { name: checksum, bytes: variable, type: hex }
  initialise: { id: 0x0021, direction: to-device }
  status-begins: { id: 0x0022, direction: from-device }
  status-complete: { id: 0x0026, direction: from-device }
  initialised: { id: 0x0023, direction: from-device }
  close:
    id: 0x0027
    direction: to-device
    fields:
      - name: reason
        bytes: 1
        values: { 1: protocol, 2: formal, 3: content, 4: normal, 5: version, 6: timeout, 7: checksum }
  release: { id: 0x0028, direction: to-device }
  available: { id: 0x0029, direction: from-device }
  unavailable: { id: 0x002a, direction: from-device }
  reset:
    id: 0x002b
    direction: from-device
    fields: [{ name: reason, bytes: 1, values: { 1: protocol, 2: formal, 3: content } }]

  move:
    id: 0x400001
    direction: to-device
    fields: [{ name: position, bytes: 1, values: { 1: right, 2: left } }]
  position:
    id: 0x40000b
    direction: from-device
    fields:
      - &position { name: position, bytes: 1, values: { 1: right, 2: left, 3: none, 4: trailed } }
      - { name: degraded, bytes: 1, values: { 1: right, 2: left, 3: not-degraded, 255: n/a } }
  position@older: { id: 0x40000b, direction: from-device, fields: [*position] }
  position@librasta: { id: 0x40000b, direction: from-device, fields: [*position] }
  movement-failed: { id: 0x40000c, direction: from-device }
  ability:
    id: 0x40000d
    direction: from-device
    fields: [{ name: ability, bytes: 1, values: { 1: able, 2: unable } }]

  force-clear:
    id: 0x200001
    direction: to-device
    fields: [{ name: mode, bytes: 1, values: { 1: FC-U, 2: FC-C, 3: FC-P-A, 4: FC-P, 5: acknowledge } }]
  update-filling: { id: 0x200002, direction: to-device }
  lift-restriction: { id: 0x200003, direction: to-device }
  cancel: { id: 0x200008, direction: to-device }
  rejected:
    id: 0x200006
    direction: from-device
    fields: [{ name: reason, bytes: 1, values: { 1: operational, 2: technical } }]
  occupancy:
    id: 0x200007
    direction: from-device
    order: little
    fields:
      - &state
        name: state
        bytes: 1
        values: { 1: vacant, 2: occupied, 3: disturbed, 4: awaiting-sweep, 5: awaiting-acknowledgement, 6: swept }
      - { name: can-force, bytes: 1, values: { 1: "no", 2: "yes" } }
      - { name: filling, bytes: 2, description: The axles in the section. }
      - &power { name: power, bytes: 1, values: { 1: good, 2: bad, 255: n/a } }
      - &disturbance { name: disturbance, bytes: 1, values: { 1: operational, 2: technical, 255: n/a } }
      - &cause
        name: cause
        bytes: 1
        values: { 1: passing, 2: interlocking, 3: maintainer, 4: failure, 5: initial, 6: internal, 255: n/a }
  occupancy@rasta-rs:
    id: 0x200007
    direction: from-device
    fields:
      - *state
      - { name: can-force, bytes: 1, values: { 1: "yes", 2: "no" } }
      - { name: filling, bytes: 2, type: signed }
      - *power
      - *disturbance
      - *cause
  sweep-failed:
    id: 0x200010
    direction: from-device
    fields:
      - &sweep
        name: reason
        bytes: 1
        values: { 1: miscounted, 2: timeout, 3: boundary, 4: withdrawn, 5: too-early, 6: cancelled }
  acknowledged-sweep-failed: { id: 0x200011, direction: from-device, fields: [*sweep] }
  wheel:
    id: 0x200012
    direction: from-device
    order: little
    fields: [{ name: speed, bytes: 2 }, { name: diameter, bytes: 2 }]
  wheel@rasta-rs:
    id: 0x200012
    direction: from-device
    fields: [{ name: speed, bytes: 2, type: bcd }, { name: diameter, bytes: 2, type: bcd }]
  detection-point:
    id: 0x20000b
    direction: from-device
    fields:
      - { name: state, bytes: 1, values: { 1: not-passed, 2: passed, 3: disturbed } }
      - { name: heading, bytes: 1, values: { 1: reference, 2: opposite, 3: none } }

  show:
    id: 0x300001
    direction: to-device
    fields: &aspect
      - &basic
        name: aspect
        bytes: 1
        values:
          { 1: stop, 2: shunting, 4: clear, 5: flashing-clear, 6: flashing-clear-2, 7: caution, 8: expect-stop, 10: ignore, 11: expect-limited,
            23: staff-responsible, 24: flashing-yellow, 33: stop-2, 40: preliminary-caution, 71: flashing-double-yellow, 255: dark }
      - &extension
        name: extension
        bytes: 1
        values: { 1: substitution, 2: on-sight, 3: pass-to-opposite, 4: route-to-opposite, 5: expect-early-stop, 255: dark }
      - &speed { name: speed, bytes: 1, description: "In tens, or 255 for dark." }
      - &speed-ahead { name: speed-ahead, bytes: 1 }
      - &letter { name: letter, bytes: 1, description: "1 to 26 for A to Z, or 255 for dark." }
      - &letter-ahead { name: letter-ahead, bytes: 1 }
      - &downgrade { name: downgrade, bytes: 1 }
      - &route { name: route, bytes: 1 }
      - &dark { name: darkness, bytes: 1, values: { 1: lit, 15: dark, 255: n/a } }
      - { name: national, bytes: 9, type: hex }
  shown: { id: 0x300003, direction: from-device, fields: *aspect }
  show@older:
    id: 0x300001
    direction: to-device
    fields:
      - *basic
      - *extension
      - *speed
      - *speed-ahead
      - *letter
      - *letter-ahead
      - *downgrade
      - *route
      - &older-dark { name: darkness, bytes: 1, values: { 1: lit, 255: dark } }
  shown@older:
    id: 0x300003
    direction: from-device
    fields: [*basic, *extension, *speed, *speed-ahead, *letter, *letter-ahead, *older-dark]
  show@librasta:
    id: 0x300001
    direction: to-device
    fields:
      - &german
        name: aspect
        bytes: 1
        values:
          { 1: stop, 2: shunting, 3: stop-with-indicator, 4: clear, 5: flashing-clear, 6: flashing-clear-2, 7: caution, 8: caution-2, 9: sh-1,
            10: marker, 40: preliminary-caution, 160: hp-0, 161: hp-1, 162: hp-2, 176: vr-0, 177: vr-1, 178: vr-2, 255: dark }
      - *extension
      - *speed
      - *speed-ahead
      - *letter
      - *letter-ahead
      - *downgrade
      - *route
      - *older-dark
  shown@librasta:
    id: 0x300003
    direction: from-device
    fields: [*german, *extension, *speed, *speed-ahead, *letter, *letter-ahead, *downgrade, *route, *older-dark, { name: national, bytes: 9, type: hex }]
  set-luminosity:
    id: 0x300002
    direction: to-device
    fields: [{ name: luminosity, bytes: 1, values: { 1: day, 2: night, 254: not-set } }]
  luminosity:
    id: 0x300004
    direction: from-device
    fields: [{ name: luminosity, bytes: 1, values: { 1: day, 2: night, 254: not-set, 255: undefined } }]
