# yaml-language-server: $schema=line.schema.json
version: 1
description: The invented line of the Digital ATC suite, with blocks of 300 m, a turnout, a curve and a falling gradient.

tracks:
  main:
    length: 6 km
    start: open
    end: buffer
    limits: { 0: 120 km/h, 1500 m: 90 km/h, 3900 m: 60 km/h, 4100 m: 90 km/h }
    curves: { 0: 0, 3900 m: 300 m, 4100 m: 0 }
    gradients: { 0: 0, 5000 m: -15 ‰ }
  branch: { length: 600 m, end: buffer, limits: { 0: 45 km/h } }

points:
  W1: { at: main 2600 m, facing: up, branch: branch.start }

joints: [branch 100 m]

signals:
  S1: { at: main 300 m, facing: up, type: automatic }
  S2: { at: main 600 m, facing: up, type: automatic }
  S3: { at: main 900 m, facing: up, type: automatic }
  S4: { at: main 1200 m, facing: up, type: automatic }
  S5: { at: main 1500 m, facing: up, type: automatic }
  S6: { at: main 1800 m, facing: up, type: automatic }
  S7: { at: main 2100 m, facing: up, type: automatic }
  S8: { at: main 2400 m, facing: up }
  S9: { at: main 2700 m, facing: up, type: automatic }
  S10: { at: main 3000 m, facing: up, type: automatic }
  S11: { at: main 3300 m, facing: up, type: automatic }
  S12: { at: main 3600 m, facing: up, type: automatic }
  S13: { at: main 3900 m, facing: up, type: automatic }
  S14: { at: main 4200 m, facing: up, type: automatic }
  S15: { at: main 4500 m, facing: up, type: automatic }
  S16: { at: main 4800 m, facing: up, type: automatic }
  S17: { at: main 5100 m, facing: up, type: automatic }
  S18: { at: main 5400 m, facing: up, type: automatic }
  S19: { at: main 5700 m, facing: up, type: automatic }

routes:
  main: { from: S8, to: S9 }
  branch: { from: S8, to: branch.end }

stations:
  West: main 960 m to 1180 m
  Centre: main 2160 m to 2380 m
  East: main 4560 m to 4780 m

transponders:
  T1: { at: main 250 m }
  T2: { at: main 1250 m }
  T3: { at: main 2250 m }
  T4: { at: main 3250 m }
  T5: { at: main 4250 m }
  T6: { at: main 5250 m }
