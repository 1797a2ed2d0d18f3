# yaml-language-server: $schema=line.schema.json
version: 1
description: One track of the Yamanote loop. The distances are public; blocks, signals and transponders are invented, and it is level.
limit: 90 km/h
layout:
  loop: 34.5 km
  block: 400 m
  platform: 220 m
  transponders: [180 m, 85 m, 30 m]
  stations:
    Shinagawa: 0.0 km
    Osaki: 2.0 km
    Gotanda: 2.9 km
    Meguro: 4.1 km
    Ebisu: 5.6 km
    Shibuya: 7.2 km
    Harajuku: 8.4 km
    Yoyogi: 9.9 km
    Shinjuku: 10.6 km
    Shin-Okubo: 11.9 km
    Takadanobaba: 13.3 km
    Mejiro: 14.2 km
    Ikebukuro: 15.4 km
    Otsuka: 17.2 km
    Sugamo: 18.3 km
    Komagome: 19.0 km
    Tabata: 20.6 km
    Nishi-Nippori: 21.4 km
    Nippori: 21.9 km
    Uguisudani: 23.0 km
    Ueno: 24.1 km
    Okachimachi: 24.7 km
    Akihabara: 25.7 km
    Kanda: 26.4 km
    Tokyo: 27.7 km
    Yurakucho: 28.5 km
    Shimbashi: 29.6 km
    Hamamatsucho: 30.8 km
    Tamachi: 32.3 km
    Takanawa-Gateway: 33.6 km
