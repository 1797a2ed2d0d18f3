# yaml-language-server: $schema=line.schema.json
version: 1
description: An invented, level line with blocks of 1500 m, for the headways of the high-speed protection systems.
limit: 300 km/h
layout:
  block: 1500 m
  platform: 290 m
  stations: { South: 0 km, North: 45.3 km }
