Feature: Words that come only once
  A unit must keep to a transponder's word until the next, whatever happens between them.

  Scenario Outline: Under <system> each valid word replaces all of the last, and no other changes anything
    Given the unit is on the test stand as a "freight" train
    When the ground sends "distance 4000 m"
    Then the unit allows 25 km/h ± 0 km/h
    When the ground sends "limit 100 km/h, distance 600 m, fall 12 ‰"
    Then the unit's permitted becomes at least 30 km/h in response
    When the stand runs at 27 km/h
    And the ground sends each of these in turn:
      | limit 100 km/h, distance 600 m, slow-start 60 m, slow-length 40 m, slow-speed 35 km/h |
      | limit 100 km/h, distance 600 m                                                        |
      | limit 100 km/h, distance 600 m, slow-length 400 m, slow-speed 35 km/h                 |
      | distance 4000 m                                                                       |
      | limit 100 km/h, distance 4000 m, fall 30 ‰                                            |
      | limit 100 km/h, distance 600 m, slow-length 400 m, slow-speed 45 km/h                 |
      | limit 100 km/h, distance 600 m, slow-length 400 m                                     |
      | limit 100 km/h, distance 240 m                                                        |
    And I wait 2 s
    And the ground sends each of these in turn:
      | limit 0 km/h                            |
      | distance 4000 m, slow-speed 5 km/h      |
      | limit 20 km/h, distance 40 m, fall 45 ‰ |
    And the ground sends "limit 100 km/h, distance 240 m"
    Then the unit allows 35 km/h ± 1 km/h
    When the unit is switched off and on
    Then the unit holds the emergency brake for 1 s, because of tachometer
    When the stand stops
    Then the unit allows 25 km/h ± 0 km/h

    @req:ATP-08 @needs:ats-p
    Examples:
      | system | kind  |
      | ATS-P  | ats-p |

    @req:ATP-15 @needs:etcs-1
    Examples:
      | system  | kind   |
      | level 1 | etcs-1 |

  Scenario Outline: Under <system> a word is valid from 1 to 127 ahead and through the wrap, and never a second time
    Given the unit is on the test stand
    When the ground sends "limit 160 km/h, distance 4000 m"
    And the ground repeats its word until the counter is about to wrap
    And the ground sends each of these in turn:
      | limit 150 km/h, distance 4000 m |
      | limit 140 km/h, distance 4000 m |
      | limit 130 km/h, distance 4000 m |
    And the unit misses 126 words
    And the ground sends "limit 120 km/h, distance 4000 m"
    Then the unit allows 120 km/h ± 0 km/h
    When the unit misses 127 words
    And the ground sends "limit 160 km/h, distance 4000 m"
    Then the unit allows 120 km/h ± 0 km/h
    When the unit misses 1 word
    And the ground sends "limit 160 km/h, distance 4000 m"
    Then the unit allows 120 km/h ± 0 km/h
    When the ground sends "limit 110 km/h, distance 4000 m"
    Then the unit allows 110 km/h ± 0 km/h
    When the unit misses 254 words
    And the ground sends "limit 160 km/h, distance 4000 m"
    Then the unit allows 110 km/h ± 0 km/h
    When the unit misses 1 word
    And the stand runs at 54 km/h
    And one frame to "<kind>" is replayed in place of the rest
    And the ground sends "limit 160 km/h, distance 300 m"
    And I wait 2 s
    And the ground sends "limit 160 km/h, distance 300 m"
    Then the unit allows between 64 km/h and 68 km/h

    @req:ATP-08 @needs:ats-p
    Examples:
      | system | kind  |
      | ATS-P  | ats-p |

    @req:ATP-15 @needs:etcs-1
    Examples:
      | system  | kind   |
      | level 1 | etcs-1 |

  Scenario Outline: Under <system> the place is kept through gaps in the counts, and a word is taken in a fault or a trip
    Given the unit is on the test stand
    When the ground sends "limit 160 km/h, distance 400 m"
    And the stand runs at 54 km/h
    And the frames to "<kind>.vehicle" are cut for 500 ms
    Then the unit applies no brake for 600 ms
    When the vehicle reports "notches 0"
    Then the unit comes to report tachometer
    When the vehicle reports "notches 7"
    And the driver presses the button
    Then the unit holds the emergency brake for 600 ms, because of tachometer
    When the stand stops
    Then the unit releases its brakes
    When the tachometer freezes
    Then the unit reports tachometer after its tachometer-time
    When the driver presses the button
    And the ground sends "limit 30 km/h, distance 4000 m"
    And I wait 500 ms
    And the tachometer counts again
    Then the unit releases its brakes
    And the unit allows 30 km/h ± 0 km/h
    When the stand runs at 52 km/h
    Then the unit applies the emergency brake for that speed
    When I wait 300 ms
    And the ground sends "limit 100 km/h, distance 4000 m"
    And the driver presses the button
    Then the unit holds the emergency brake for 500 ms, because of overspeed
    When the stand stops
    Then the unit holds the emergency brake for 1 s, because of overspeed
    When the tachometer freezes
    And the unit is switched off and on
    Then the unit holds the emergency brake for 1.5 s, because of tachometer

    @req:ATP-08 @needs:ats-p
    Examples:
      | system | kind  |
      | ATS-P  | ats-p |

    @req:ATP-15 @needs:etcs-1
    Examples:
      | system  | kind   |
      | level 1 | etcs-1 |

  Scenario Outline: Under <system> a creeping train does not stand, and a standing one has not overrun
    Given the unit is on the test stand
    When the ground sends "limit 60 km/h, distance 0 m"
    Then "<kind>.emergency" stays false for 600 ms
    When the stand runs at 2 km/h
    Then the unit comes to report overrun
    When I wait 300 ms
    And the driver presses the button
    Then the unit holds the emergency brake for 500 ms, because of overrun
    When the tachometer freezes
    Then the unit reports tachometer after its tachometer-time
    When the tachometer counts again
    Then the unit holds the emergency brake for 1 s, because of tachometer
    When the stand stops
    Then the unit comes to report overrun
    When the driver presses the button
    Then the unit's permitted becomes 25 km/h in response
    When the stand runs at 2 km/h
    And I wait 300 ms
    And the ground sends "limit 60 km/h, distance 4000 m"
    And I wait 500 ms
    And the driver holds the button down
    And the stand stops
    Then the unit allows 60 km/h ± 0 km/h
    When the driver lets go
    And the driver applies the brake handle
    Then the unit allows 60 km/h ± 0 km/h
    When the driver presses the button
    Then the unit's permitted becomes 25 km/h in response
    When the stand runs at 9 km/h
    And I wait 300 ms
    And the ground sends "limit 60 km/h, distance 8 m"
    Then the unit applies the emergency brake between 2.8 s and 3.8 s
    And the unit holds the emergency brake for 500 ms, because of overrun
    When the driver resets the unit at a stand
    Then the unit releases its brakes

    @req:ATP-08 @needs:ats-p
    Examples:
      | system | kind  |
      | ATS-P  | ats-p |

    @req:ATP-15 @needs:etcs-1
    Examples:
      | system  | kind   |
      | level 1 | etcs-1 |

  @req:ATP-08 @needs:ats-p
  Scenario Outline: With <state>, ATS-P heeds no input that should change nothing
    Given the unit is on the test stand
    When the ground sends "limit 90 km/h, distance 4000 m"
    And the stand runs at <speed>
    And the ground sends "<word>"
    And I wait 900 ms
    Then "ats-p.<output>" is <value>
    When the driver works every control but the button
    And the ground sends "distance 4000 m"
    And the driver confirms
    And the ground sends "limit 0 km/h"
    Then "ats-p.<output>" stays <value> for 400 ms
    When the stand stops
    And the driver works every control but the button
    And the ground sends "distance 4000 m"
    And the ground sends "limit 0 km/h"
    Then the unit keeps its invariants for 400 ms
    When the ground sends "limit 90 km/h, distance 4000 m"
    Then the unit allows 90 km/h ± 0 km/h
    When the ground sends "<word>"
    And I wait 400 ms
    And the driver presses the button
    Then the unit allows 25 km/h ± 0 km/h
    And the unit releases its brakes

    Examples:
      | state                         | speed   | word                                                                  | output | value      |
      | the alarm on                  | 36 km/h | limit 90 km/h, distance 124 m                                         | alarm  | true       |
      | the brake on for a stop       | 18 km/h | limit 90 km/h, distance 36 m                                          | notch  | at least 1 |
      | the brake on in a restriction | 54 km/h | limit 90 km/h, distance 4000 m, slow-length 400 m, slow-speed 45 km/h | notch  | at least 1 |
      | an overrun                    | 9 km/h  | limit 90 km/h, distance 0 m                                           | reason | overrun    |
      | a trip on a pattern           | 72 km/h | limit 90 km/h, distance 148 m                                         | reason | overspeed  |

  Scenario Outline: Under <system> the 127th spot after the last one counts
    Given the unit is on the test stand
    When the ground sends "<clear>"
    And the unit misses 126 words
    And the ground sends "<restrictive>"
    Then the unit's <output> becomes <value> in response

    @req:ATP-01 @needs:aws
    Examples:
      | system | clear    | restrictive | output | value |
      | AWS    | aspect 1 | aspect 2    | alarm  | true  |

    @req:ATP-02 @needs:ats-s
    Examples:
      | system | clear             | restrictive       | output | value |
      | ATS-S  | frequency 103 kHz | frequency 130 kHz | alarm  | true  |

    @req:ATP-04 @needs:ats-two-coil
    Examples:
      | system    | clear               | restrictive         | output    | value |
      | two coils | coil 1, time 100 ms | coil 2, time 200 ms | emergency | true  |

    @req:ATP-05 @needs:ats-coil-pattern
    Examples:
      | system           | clear             | restrictive       | output    | value           |
      | a coil's pattern | frequency 103 kHz | frequency 130 kHz | permitted | at most 54 km/h |

  @req:ATP-09 @needs:ats-p
  Scenario: ATS-P tells the ground of each change of plan, at a stand, on the move and under its brakes
    Given the unit is on the test stand
    Then "ats-p.stopping" is false
    When the driver sets the train to call
    Then the unit's stopping becomes true in response
    When the driver presses the button
    And I wait 600 ms
    And the stand runs at 20 km/h
    And the ground sends "limit 30 km/h, distance 4000 m"
    Then "ats-p.stopping" stays true for 1 s
    And "ats-p.stopping" is true
    When the driver sets the train to pass
    Then the unit's stopping becomes false in response
    When the stand runs at 60 km/h
    Then the unit applies the emergency brake for that speed
    And "ats-p.stopping" is false
    When the driver sets the train to call
    Then the unit's stopping becomes true in response
    When the stand stops
    And the tachometer freezes
    Then the unit comes to report tachometer
    And "ats-p.stopping" is true
    When the driver sets the train to pass
    Then the unit's stopping becomes false in response
