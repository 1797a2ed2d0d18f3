# yaml-language-server: $schema=line.schema.json
version: 1
description: An invented junction station. A single branch leaves a double line, and crosses one of its tracks on the level. A road crosses too.
limit: 100 km/h

tracks:
  eastbound: { length: 3 km, start: open, end: open }
  westbound: { length: 3 km, start: open, end: open }
  branch: { length: 1600 m, end: buffer, limits: { 0: 40 km/h, 400 m: 70 km/h } }
  spur: { length: 200 m, limits: { 0: 40 km/h } }

points:
  W1: { at: eastbound 1400 m, facing: up, branch: branch.start }
  W2: { at: westbound 1450 m, facing: up, branch: spur.start }
  W3: { at: branch 250 m, facing: down, branch: spur.end }

diamonds:
  X1: [branch 150 m, westbound 1550 m]

# Blocks are cut at each signal, and here.
joints: [eastbound 1500 m, branch 100 m, westbound 1350 m]

signals:
  E1: { at: eastbound 300 m, facing: up, type: automatic }
  E2: { at: eastbound 900 m, facing: up, type: automatic }
  E3: { at: eastbound 1300 m, facing: up }
  E4: { at: eastbound 2100 m, facing: up, type: automatic }
  V1: { at: westbound 2600 m, facing: down, type: automatic }
  V2: { at: westbound 1700 m, facing: down }
  V3: { at: westbound 1000 m, facing: down, type: automatic }
  B1: { at: branch 1300 m, facing: down }
  B2: { at: branch 350 m, facing: down }

crossings:
  Ferry-Road: { at: westbound 600 m, approach: 1 km }

routes:
  to-main: { from: E3, to: E4 }
  to-branch: { from: E3, to: branch.end }
  from-main: { from: V2, to: V3 }
  from-branch: { from: B2, to: V3, points: { W3: reverse } }

stations:
  Junction: [eastbound 1030 m to 1270 m, westbound 1030 m to 1270 m]
  Harbour: branch 1330 m to 1580 m
