@needs:track-circuit
Feature: What a track-circuit receiver takes for a clear track
  Only its own signal at a sufficient level, which a shunt anywhere takes away.

  @req:TC-03
  Scenario: Pick-up and drop-away lie within their limits, and apart
    Given the track shows occupied, with no feed
    Then a rising ramp finds the pick-up level within its limits
    And a falling ramp finds the drop-away level within its limits
    And the last two thresholds are at least "track-circuit.hysteresis" apart

  @req:TC-05
  Scenario Outline: A neighbour's <part> at full level never shows clear
    Given the track shows occupied, with no feed
    When the track is fed with a neighbour's <part>
    Then the track stays occupied for 3 s
    When the track is fed with its own signal
    Then the track goes on to show clear

    Examples:
      | part    |
      | carrier |
      | code    |

  @req:TC-05
  Scenario Outline: A neighbour's <part> does not keep a clear track clear
    Given the track shows clear
    When the track is fed with a neighbour's <part>
    Then the track shows occupied within "track-circuit.occupy-time"
    And the track stays occupied for 2 s

    Examples:
      | part    |
      | carrier |
      | code    |

  @req:TC-07
  Scenario Outline: The limiting shunt is detected <place> along a dry track
    Given the track shows clear
    When a shunt of "track-circuit.limiting-shunt" is applied <place> along the track
    Then the track shows occupied within "track-circuit.occupy-time"
    And the track stays occupied for 2 s

    Examples:
      | place |
      | 0 %   |
      | 25 %  |
      | 50 %  |
      | 75 %  |
      | 100 % |

  @req:TC-07
  Scenario Outline: The limiting shunt is detected <place> along a wet track
    Given the ballast is wet
    And the track shows clear
    When a shunt of "track-circuit.limiting-shunt" is applied <place> along the track
    Then the track shows occupied within "track-circuit.occupy-time"
    And the track stays occupied for 2 s

    Examples:
      | place |
      | 0 %   |
      | 25 %  |
      | 50 %  |
      | 75 %  |
      | 100 % |

  @req:TC-07
  Scenario: A leak far above the limiting shunt leaves the track clear
    Given the track shows clear
    When a shunt of "track-circuit.leak" is applied 50 % along the track
    Then the track stays clear for 2 s
