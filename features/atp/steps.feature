Feature: Speeds in steps
  A track circuit carries one of a few codes, and each stands for a speed.
  The last two rows of a table are codes at the edges of their tolerance.

  @req:ATP-06 @needs:ats-modulation
  Scenario: Each modulation stands for a check speed
    Given the unit is on the test stand
    Then the emergency brake enforces each of these:
      | word        | permitted | free at  | braked at |
      | tone 135 Hz | 110 km/h  | 108 km/h | 112 km/h  |
      | tone 80 Hz  | 70 km/h   | 68 km/h  | 72 km/h   |
      | tone 50 Hz  | 45 km/h   | 43 km/h  | 47 km/h   |
      | tone 35 Hz  | 25 km/h   | 23 km/h  | 27 km/h   |
      | tone 20 Hz  | 0 km/h    | 0 km/h   | 2 km/h    |
      | tone 78 Hz  | 70 km/h   | 68 km/h  | 72 km/h   |
      | tone 52 Hz  | 45 km/h   | 43 km/h  | 47 km/h   |

  @req:ATP-07 @needs:ats-interruption
  Scenario: Each length of interruption stands for a check speed
    Given the unit is on the test stand
    Then the emergency brake enforces each of these:
      | word        | permitted | free at  | braked at |
      | gap 200 ms  | 110 km/h  | 108 km/h | 112 km/h  |
      | gap 500 ms  | 75 km/h   | 73 km/h  | 77 km/h   |
      | gap 800 ms  | 45 km/h   | 43 km/h  | 47 km/h   |
      | gap 1100 ms | 15 km/h   | 13 km/h  | 17 km/h   |
      | gap 1500 ms | 0 km/h    | 0 km/h   | 2 km/h    |
      | gap 450 ms  | 75 km/h   | 73 km/h  | 77 km/h   |
      | gap 850 ms  | 45 km/h   | 43 km/h  | 47 km/h   |

  @req:ATP-10 @needs:stepped-atc
  Scenario: Stepped ATC works the service brake above the speed of each frequency
    Given the unit is on the test stand
    Then the service brake enforces each of these:
      | word       | permitted | free at | braked at |
      | tone 10 Hz | 90 km/h   | 88 km/h | 92 km/h   |
      | tone 15 Hz | 65 km/h   | 63 km/h | 67 km/h   |
      | tone 22 Hz | 45 km/h   | 43 km/h | 47 km/h   |
      | tone 29 Hz | 25 km/h   | 23 km/h | 27 km/h   |
      | tone 14 Hz | 65 km/h   | 63 km/h | 67 km/h   |
      | tone 23 Hz | 45 km/h   | 43 km/h | 47 km/h   |

  @req:ATP-11 @needs:tvm-300
  Scenario: TVM-300 stops a train that is 5 km/h above any of its 18 codes
    Given the unit is on the test stand
    Then the emergency brake enforces each of these:
      | word         | permitted | free at  | braked at |
      | tone 10.3 Hz | 300 km/h  | 303 km/h | 307 km/h  |
      | tone 11.4 Hz | 270 km/h  | 273 km/h | 277 km/h  |
      | tone 12.5 Hz | 260 km/h  | 263 km/h | 267 km/h  |
      | tone 13.6 Hz | 250 km/h  | 253 km/h | 257 km/h  |
      | tone 14.7 Hz | 240 km/h  | 243 km/h | 247 km/h  |
      | tone 15.8 Hz | 230 km/h  | 233 km/h | 237 km/h  |
      | tone 16.9 Hz | 220 km/h  | 223 km/h | 227 km/h  |
      | tone 18.0 Hz | 200 km/h  | 203 km/h | 207 km/h  |
      | tone 19.1 Hz | 170 km/h  | 173 km/h | 177 km/h  |
      | tone 20.2 Hz | 160 km/h  | 163 km/h | 167 km/h  |
      | tone 21.3 Hz | 140 km/h  | 143 km/h | 147 km/h  |
      | tone 22.4 Hz | 120 km/h  | 123 km/h | 127 km/h  |
      | tone 23.5 Hz | 100 km/h  | 103 km/h | 107 km/h  |
      | tone 24.6 Hz | 80 km/h   | 83 km/h  | 87 km/h   |
      | tone 25.7 Hz | 60 km/h   | 63 km/h  | 67 km/h   |
      | tone 26.8 Hz | 45 km/h   | 48 km/h  | 52 km/h   |
      | tone 27.9 Hz | 30 km/h   | 33 km/h  | 37 km/h   |
      | tone 29.0 Hz | 0 km/h    | 0 km/h   | 2 km/h    |
      | tone 10.0 Hz | 300 km/h  | 303 km/h | 307 km/h  |
      | tone 11.7 Hz | 270 km/h  | 273 km/h | 277 km/h  |

  @req:ATP-14 @needs:bacc
  Scenario: BACC takes 9 codes from its two carriers
    Given the unit is on the test stand
    Then the emergency brake enforces each of these:
      | word                      | permitted | free at  | braked at |
      | rate-50 270, rate-178 120 | 255 km/h  | 253 km/h | 257 km/h  |
      | rate-50 270, rate-178 75  | 230 km/h  | 228 km/h | 232 km/h  |
      | rate-50 270, rate-178 0   | 180 km/h  | 178 km/h | 182 km/h  |
      | rate-50 180, rate-178 75  | 150 km/h  | 148 km/h | 152 km/h  |
      | rate-50 180, rate-178 0   | 115 km/h  | 113 km/h | 117 km/h  |
      | rate-50 120, rate-178 180 | 100 km/h  | 98 km/h  | 102 km/h  |
      | rate-50 120, rate-178 75  | 60 km/h   | 58 km/h  | 62 km/h   |
      | rate-50 120, rate-178 0   | 30 km/h   | 28 km/h  | 32 km/h   |
      | rate-50 75, rate-178 0    | 0 km/h    | 0 km/h   | 2 km/h    |
      | rate-50 265, rate-178 125 | 255 km/h  | 253 km/h | 257 km/h  |
      | rate-50 185, rate-178 70  | 150 km/h  | 148 km/h | 152 km/h  |

  @req:ATP-10 @needs:stepped-atc
  Scenario: Stepped ATC brakes in full, releases by itself 2 km/h below the speed, and holds a train at 0
    Given the unit is on the test stand
    When the ground sends "tone 15 Hz"
    Then the unit releases its brakes
    When the stand runs at 50 km/h
    Then the unit applies no brake for 800 ms
    When the ground sends "tone 22 Hz"
    Then the unit's notch becomes 7 in response
    When the stand runs at 44.5 km/h
    Then "stepped-atc.notch" stays 7 for 1 s
    When the stand runs at 41 km/h
    Then the unit releases its brakes
    When the ground sends "tone 36 Hz"
    Then the unit's notch becomes 7 in response
    When the stand runs at 0 km/h
    Then "stepped-atc.notch" stays 7 for 1.5 s
    And "stepped-atc.emergency" is false

  Scenario Outline: Unlike stepped ATC, <system> keeps its brake on until it is reset at a stand
    Given the unit is on the test stand
    When the ground sends "<word>"
    Then the unit releases its brakes
    When the stand runs at <above>
    Then the unit applies the emergency brake for that speed
    When the stand runs at <below>
    And I wait 600 ms
    And the driver presses the button
    Then the unit holds the emergency brake for 500 ms, because of overspeed
    When the stand runs at 0 km/h
    Then the unit holds the emergency brake for 1 s, because of overspeed
    When the driver presses the button
    Then the unit releases its brakes

    @req:ATP-06 @needs:ats-modulation
    Examples:
      | system              | word       | above   | below   |
      | a modulated circuit | tone 50 Hz | 47 km/h | 40 km/h |

    @req:ATP-07 @needs:ats-interruption
    Examples:
      | system                 | word       | above   | below   |
      | an interrupted circuit | gap 800 ms | 47 km/h | 40 km/h |

    @req:ATP-11 @needs:tvm-300
    Examples:
      | system  | word         | above   | below   |
      | TVM-300 | tone 26.8 Hz | 52 km/h | 42 km/h |

    @req:ATP-14 @needs:bacc
    Examples:
      | system | word                     | above   | below   |
      | BACC   | rate-50 120, rate-178 75 | 62 km/h | 55 km/h |
