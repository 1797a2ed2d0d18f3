@needs:track-circuit @soak
Feature: The states of a track circuit last
  Each is held for longer than a 16-bit count of milliseconds.

  Scenario Outline: The track stays occupied for as long as <name>
    Given the track shows clear
    When <cause>
    Then the track shows occupied within "track-circuit.occupy-time"
    And the track stays occupied for 66 s
    When <end>
    Then the track clears, but only after the whole clearing time

    @req:TC-01
    Examples:
      | name           | cause                                                                     | end                  |
      | a train stands | a shunt of "track-circuit.limiting-shunt" is applied 50 % along the track | the shunt is removed |

    @req:TC-05
    Examples:
      | name                        | cause                                    | end                                  |
      | it hears a neighbour's code | the track is fed with a neighbour's code | the track is fed with its own signal |

    @req:TC-06
    Examples:
      | name                    | cause                | end                                  |
      | the transmitter is dead | the transmitter dies | the track is fed with its own signal |

  @req:TC-01
  Scenario: A track that has long been clear shows a train in time
    Given the track shows clear
    Then the track stays clear for 66 s
    When a shunt of 0.06 ohm is applied 50 % along the track
    Then the track shows occupied within "track-circuit.occupy-time"

  @req:TC-03
  Scenario: A track that has long been clear drops at the same level
    Given the track shows clear
    Then the track stays clear for 66 s
    And a falling ramp finds the drop-away level within its limits

  @req:TC-02
  Scenario: It keeps its times through many trains, and through the wrap of its own clock
    Given the track shows clear
    Then each of 45 trains in a row is shown in time, and cleared no sooner than it may be
