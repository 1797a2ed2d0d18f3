@only:emulated
Feature: One line, one train and one inattentive driver under every system
  These are simulations of the reference logic. No device takes part, so they show no requirement.

  A commuter train of 220 m runs at 87 km/h through blocks of 400 m, and its pattern needs 434 m.
  The least headway is the time for its length and for what must be clear ahead of it:
  - two blocks, for a clear signal
  - a block, and the distance to the last coil or transponder before the brake would act
  - a block and the pattern, with a continuous signal
  - every block that a flight of steps takes, less the 73 m in which TVM-430 falls to the train's speed
  - only the pattern and a margin of 30 m, with moving block
  The delays of track circuits and words, and the steps of the search, may add 4 s.

  The crossing is closed for the call of 30 s, and for the 35 s from there until the rear has cleared it.
  Its approach of 1700 m adds 76 s. UTCS calls it about 760 m ahead, which adds 37 s.

  Scenario Outline: Under <system> the train is <outcome>, and needs <ahead> ahead of it
    Then under "<system>" the simulated train of an inattentive driver is <outcome>
    And under "<system>" the simulated headway is between <least> and <most>
    And under "<system>" the simulated crossing is closed for <closed> ± 5 s

    Examples:
      | system                         | outcome | ahead  | least | most | closed |
      | AWS                            | lost    | 800 m  | 42 s  | 46 s | 141 s  |
      | ATS-S                          | lost    | 800 m  | 42 s  | 46 s | 141 s  |
      | ATS, two coils                 | stopped | 800 m  | 42 s  | 46 s | 141 s  |
      | ATS, pattern from a coil       | stopped | 1000 m | 50 s  | 54 s | 141 s  |
      | ATS, modulated track circuit   | stopped | 1600 m | 75 s  | 79 s | 141 s  |
      | ATS, interrupted track circuit | stopped | 1200 m | 58 s  | 62 s | 141 s  |
      | ATS-P                          | stopped | 885 m  | 45 s  | 49 s | 65 s   |
      | Stepped ATC                    | stopped | 1200 m | 58 s  | 62 s | 141 s  |
      | TVM-300                        | stopped | 1200 m | 58 s  | 62 s | 141 s  |
      | TVM-430                        | stopped | 1127 m | 55 s  | 59 s | 141 s  |
      | LZB-80                         | stopped | 834 m  | 43 s  | 47 s | 141 s  |
      | CAT                            | stopped | 834 m  | 43 s  | 47 s | 141 s  |
      | BACC                           | stopped | 1200 m | 58 s  | 62 s | 141 s  |
      | ETCS manner, level 1           | stopped | 885 m  | 45 s  | 49 s | 141 s  |
      | ETCS manner, level 2           | stopped | 834 m  | 43 s  | 47 s | 141 s  |
      | Digital ATC                    | stopped | 834 m  | 43 s  | 47 s | 141 s  |
      | UTCS by radio                  | stopped | 464 m  | 28 s  | 32 s | 102 s  |
