# yaml-language-server: $schema=profile.schema.json
version: 1
name: utcs-on-atc
description: The reference UTCS centre, with digital ATC terminals in place of radio.
devices:
  CENTRE: { kind: utcs-centre, emulated: true, parameters: { terminals: digital-atc } }
