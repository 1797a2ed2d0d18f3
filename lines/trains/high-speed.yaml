# yaml-language-server: $schema=../train.schema.json
version: 1
description: An invented high-speed train of ten cars.
length: 250 m
mass: 480 t
driven-mass: 390 t
rotating-mass: 1.05
top-speed: 320 km/h
effort: { 0: 250 kN, 140 km/h: 250 kN, 200 km/h: 173 kN, 260 km/h: 133 kN, 320 km/h: 108 kN }
resistance: [5500, 70, 0.6]
service-brake: { deceleration: 2.7 km/h/s, build-up: 1.5 s, notches: 7 }
emergency-brake: { deceleration: 3.8 km/h/s, build-up: 1 s }
