# yaml-language-server: $schema=../train.schema.json
version: 1
description: The commuter train with invented, better brakes.
length: 220 m
mass: 400 t
driven-mass: 220 t
rotating-mass: 1.08
top-speed: 120 km/h
effort: { 0: 306 kN, 45 km/h: 306 kN, 60 km/h: 230 kN, 90 km/h: 125 kN, 120 km/h: 70 kN }
resistance: [5000, 60, 1.1]
service-brake: { deceleration: 5.4 km/h/s, build-up: 1.5 s, notches: 7 }
emergency-brake: { deceleration: 5.8 km/h/s, build-up: 1 s }
