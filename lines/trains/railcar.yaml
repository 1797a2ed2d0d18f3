# yaml-language-server: $schema=../train.schema.json
version: 1
description: An invented unit of two cars.
length: 42 m
mass: 85 t
driven-mass: 45 t
rotating-mass: 1.08
top-speed: 120 km/h
effort: { 0: 90 kN, 25 km/h: 90 kN, 60 km/h: 40 kN, 120 km/h: 20 kN }
resistance: [1700, 10, 0.3]
service-brake: { deceleration: 0.9 m/s2, build-up: 2 s, notches: 4 }
emergency-brake: { deceleration: 1.2 m/s2, build-up: 1 s }
