# yaml-language-server: $schema=line.schema.json
version: 1
description: One track from Omiya to Yokohama. The distances are public; blocks, signals and transponders are invented, and it is level.
limit: 90 km/h
layout:
  block: 400 m
  platform: 220 m
  transponders: [180 m, 85 m, 30 m]
  stations:
    Omiya: 0.0 km
    Saitama-Shintoshin: 1.6 km
    Yono: 2.7 km
    Kita-Urawa: 4.3 km
    Urawa: 6.1 km
    Minami-Urawa: 7.8 km
    Warabi: 10.6 km
    Nishi-Kawaguchi: 12.5 km
    Kawaguchi: 14.5 km
    Akabane: 17.1 km
    Higashi-Jujo: 18.9 km
    Oji: 20.4 km
    Kami-Nakazato: 21.5 km
    Tabata: 23.2 km
    Nishi-Nippori: 24.0 km
    Nippori: 24.5 km
    Uguisudani: 25.6 km
    Ueno: 26.7 km
    Okachimachi: 27.3 km
    Akihabara: 28.3 km
    Kanda: 29.0 km
    Tokyo: 30.3 km
    Yurakucho: 31.1 km
    Shimbashi: 32.2 km
    Hamamatsucho: 33.4 km
    Tamachi: 34.9 km
    Takanawa-Gateway: 36.2 km
    Shinagawa: 37.1 km
    Oimachi: 39.5 km
    Omori: 41.7 km
    Kamata: 44.7 km
    Kawasaki: 48.5 km
    Tsurumi: 52.0 km
    Shin-Koyasu: 55.1 km
    Higashi-Kanagawa: 57.3 km
    Yokohama: 59.1 km
