# yaml-language-server: $schema=line.schema.json
version: 1
description: An invented high-speed line across three companies, one of them in four zones. It has one track, run both ways, and no lineside signals.
limit: 260 km/h
layout:
  block: 1200 m
  platform: 260 m
  transponders: [600 m]
  signals: false
  stations:
    Westport: 0 km
    Saltings: 6 km
    Borough: 12 km
    Weir: 18 km
    Capital: 24 km
    Orchard: 30 km
    Minster: 36 km
    Lakeside: 42 km
    Moor: 48 km
    Pass: 54 km
    Narrows: 60 km
    Sound: 66 km
    Northport: 72 km

# The first owner is the home company, with the ID 0. Each boundary is where two blocks meet.
zones:
  east-1: { owner: East, covers: main 12010 m to 24010 m, geographic-version: 11 }
  east-2: { owner: East, covers: main 24010 m to 36010 m, geographic-version: 21 }
  east-3: { owner: East, covers: main 36010 m to 48010 m, geographic-version: 31 }
  east-4: { owner: East, covers: main 48010 m to 60010 m, geographic-version: 41 }
  west: { owner: West, covers: main 0 m to 12010 m, geographic-version: 51 }
  north: { owner: North, covers: main 60010 m to 72 km, geographic-version: 61 }
