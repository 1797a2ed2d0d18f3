# yaml-language-server: $schema=line.schema.json
version: 1
description: An invented double line for the NESCS field trial, with five block signals that lead to one station from both sides.
limit: 100 km/h

tracks:
  outbound: { length: 4400 m, start: open, end: open }
  inbound: { length: 7600 m, start: open, end: open }

# The five blocks are fed at their centres, so each is two halves.
joints: [outbound 2000 m, outbound 2800 m, inbound 5600 m, inbound 4800 m, inbound 4000 m]

signals:
  O3: { at: outbound 800 m, facing: up, type: automatic }
  O2: { at: outbound 1600 m, facing: up, type: automatic }
  O1: { at: outbound 2400 m, facing: up, type: automatic }
  OH: { at: outbound 3200 m, facing: up, type: automatic }
  OS: { at: outbound 3600 m, facing: up, type: automatic }
  I4: { at: inbound 6800 m, facing: down, type: automatic }
  I3: { at: inbound 6000 m, facing: down, type: automatic }
  I2: { at: inbound 5200 m, facing: down, type: automatic }
  I1: { at: inbound 4400 m, facing: down, type: automatic }
  IH: { at: inbound 3600 m, facing: down, type: automatic }
  IS: { at: inbound 3200 m, facing: down, type: automatic }
  IX: { at: inbound 2400 m, facing: down, type: automatic }

stations:
  Station: [outbound 3290 m to 3510 m, inbound 3290 m to 3510 m]

# Each takes the codes of trains for the signal of its name.
transponders:
  O2: { at: outbound 1300 m }
  O1: { at: outbound 2100 m }
  I3: { at: inbound 6300 m }
  I2: { at: inbound 5500 m }
  I1: { at: inbound 4700 m }
