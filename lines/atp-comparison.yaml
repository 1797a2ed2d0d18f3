# yaml-language-server: $schema=line.schema.json
version: 1
description: The invented line on which the protection systems are compared. It is level, with blocks of 400 m, and ends with a station before a level crossing.
limit: 90 km/h

tracks:
  main: { length: 10 km, start: open, end: open }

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
  S10: { at: main 4000 m, facing: up, type: automatic }
  S11: { at: main 4400 m, facing: up, type: automatic }
  S12: { at: main 4800 m, facing: up, type: automatic }
  S13: { at: main 5200 m, facing: up, type: automatic }
  S14: { at: main 5600 m, facing: up, type: automatic }
  S15: { at: main 6000 m, facing: up, type: automatic }
  S16: { at: main 6400 m, facing: up, type: automatic }
  S17: { at: main 6800 m, facing: up, type: automatic }
  S18: { at: main 7200 m, facing: up, type: automatic }
  S19: { at: main 7600 m, facing: up, type: automatic }
  S20: { at: main 8000 m, facing: up, type: automatic }
  S21: { at: main 8400 m, facing: up, type: automatic }
  S22: { at: main 8800 m, facing: up, type: automatic }
  S23: { at: main 9200 m, facing: up, type: automatic }
  S24: { at: main 9600 m, facing: up, type: automatic }

stations:
  Town: main 7680 m to 7900 m

crossings:
  X1: { at: main 8100 m, approach: 1700 m }
