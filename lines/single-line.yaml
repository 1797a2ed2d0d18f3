# yaml-language-server: $schema=line.schema.json
version: 1
description: An invented single line, run both ways, with a passing loop and a level crossing.
limit: 80 km/h

tracks:
  main:
    length: 4 km
    start: open
    end: open
    gradients: { 0: 0, 600 m: 5 ‰, 1.4 km: 0, 2.6 km: -8 ‰, 3.4 km: 0 }
    curves: { 0: 0, 900 m: 600 m, 1.2 km: 0 }
  loop: { length: 500 m, limits: { 0: 40 km/h } }

points:
  W1: { at: main 1750 m, facing: up, branch: loop.start }
  W2: { at: main 2250 m, facing: down, branch: loop.end }

blocks:
  West: main 0 m to 400 m
  WestLine: main 400 m to 1650 m
  W1T: [main 1650 m to 1830 m, loop 0 m to 80 m]
  Main: main 1830 m to 2170 m
  Loop: loop 80 m to 420 m
  W2T: [main 2170 m to 2350 m, loop 420 m to 500 m]
  EastLine: main 2350 m to 3600 m
  East: main 3600 m to 4 km

signals:
  U1: { at: main 400 m, facing: up }
  U2: { at: main 1650 m, facing: up }
  U3: { at: main 2170 m, facing: up }
  D1: { at: main 3600 m, facing: down }
  D2: { at: main 2350 m, facing: down }
  D3: { at: loop 80 m, facing: down }

# Up trains take the main line and down trains the loop, so two that meet cannot block each other.
routes:
  U2-main: { from: U2, to: U3 }
  D2-loop: { from: D2, to: D3 }

stations:
  Westby: main 150 m to 380 m
  Midway: [main 1880 m to 2120 m, loop 130 m to 370 m]
  Easton: main 3620 m to 3850 m

transponders:
  Westby-exit: { at: main 420 m, data: 0x010000000420 }
  U2-distant: { at: main 1050 m, facing: up, data: 0x020000000600 }
  U2-near: { at: main 1620 m, facing: up, data: 0x020000000030 }
  D2-distant: { at: main 2950 m, facing: down, data: 0x830000000600 }

crossings:
  Mill-Lane: { at: main 3 km, approach: 1 km }

zones:
  western: { owner: Western Railway, covers: [main 0 m to 2350 m, loop] }
  eastern: { owner: Eastern Railway, covers: main 2350 m to 4 km }
