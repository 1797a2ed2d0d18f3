# yaml-language-server: $schema=line.schema.json
version: 1
description: The invented line of the train protection suite, with blocks of 400 m, a restriction, and a halt before a level crossing.

tracks:
  main:
    length: 4 km
    start: open
    end: open
    limits: { 0: 110 km/h, 2100 m: 45 km/h, 2160 m: 110 km/h }

signals:
  S1: { at: main 400 m, facing: up, type: automatic }
  S2: { at: main 800 m, facing: up, type: automatic }
  S3: { at: main 1200 m, facing: up, type: automatic }
  S4: { at: main 1600 m, facing: up, type: automatic }
  S5: { at: main 2000 m, facing: up, type: automatic }
  S6: { at: main 2400 m, facing: up, type: automatic }
  S7: { at: main 2800 m, facing: up, type: automatic }
  S8: { at: main 3200 m, facing: up, type: automatic }
  S9: { at: main 3600 m, facing: up, type: automatic }

stations:
  Halt: main 3030 m to 3080 m

crossings:
  X1: { at: main 3300 m, approach: 400 m }
