# yaml-language-server: $schema=line.schema.json
version: 1
description: An invented ring of one company's four zones, so small that a train changes zone every few seconds.
limit: 130 km/h
layout:
  loop: 1600 m
  block: 200 m
  transponders: [100 m]
  stations: { A: 0 m, B: 400 m, C: 800 m, D: 1200 m }
zones:
  ring-1: { owner: East, covers: main 10 m to 410 m, geographic-version: 11 }
  ring-2: { owner: East, covers: main 410 m to 810 m, geographic-version: 21 }
  ring-3: { owner: East, covers: main 810 m to 1210 m, geographic-version: 31 }
  ring-4: { owner: East, covers: [main 1210 m to 1600 m, main 0 m to 10 m], geographic-version: 41 }
