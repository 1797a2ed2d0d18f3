# yaml-language-server: $schema=../train.schema.json
version: 1
description: An invented goods train, with slow brakes.
length: 300 m
mass: 1200 t
driven-mass: 100 t
rotating-mass: 1.04
top-speed: 80 km/h
effort: { 0: 280 kN, 30 km/h: 260 kN, 80 km/h: 110 kN }
resistance: [18000, 0, 4.5]
service-brake: { deceleration: 0.4 m/s2, build-up: 10 s, notches: 8 }
emergency-brake: { deceleration: 0.55 m/s2, build-up: 6 s }
