Feature: The ranges of words, trains and speeds
  The invariants work out each pattern from the specification, and hold the unit to it.

  Scenario Outline: Under <system> the pattern follows every field of a word, for <train>
    Given the unit is on the test stand with "<figures>"
    When the ground sends each of these in turn:
      | limit 315 km/h, distance 16380 m                                                                      |
      | limit 5 km/h, distance 8392 m                                                                         |
      | limit 155 km/h, distance 4296 m, fall 3 ‰                                                             |
      | limit 165 km/h, distance 2100 m, fall 24 ‰                                                            |
      | limit 160 km/h, distance 1100 m, fall 45 ‰                                                            |
      | limit 160 km/h, distance 500 m, fall 6 ‰                                                              |
      | limit 160 km/h, distance 100 m                                                                        |
      | limit 160 km/h, distance 32 m                                                                         |
      | limit 160 km/h, distance 8 m                                                                          |
      | limit 160 km/h, distance 16380 m, fall 21 ‰, slow-start 4092 m, slow-length 4092 m, slow-speed 5 km/h |
      | limit 160 km/h, distance 9000 m, slow-start 1100 m, slow-length 4 m, slow-speed 20 km/h               |
      | limit 160 km/h, distance 9000 m, fall 12 ‰, slow-start 300 m, slow-length 40 m, slow-speed 85 km/h    |
      | limit 160 km/h, distance 300 m, slow-start 600 m, slow-length 40 m, slow-speed 30 km/h                |
      | limit 160 km/h, distance 120 m, slow-length 600 m, slow-speed 100 km/h                                |
      | limit 60 km/h, distance 9000 m, slow-length 40 m, slow-speed 80 km/h                                  |
      | limit 300 km/h, distance 9000 m, slow-length 40 m, slow-speed 170 km/h                                |
      | limit 160 km/h, distance 9000 m, slow-speed 5 km/h                                                    |
    Then the unit allows 5 km/h ± 0 km/h

    @req:ATP-08 @needs:ats-p
    Examples:
      | system | train                | figures                                 |
      | ATS-P  | strong, quick brakes | service-brake 1.5 m/s2, build-up 0 ms   |
      | ATS-P  | weak, slow brakes    | service-brake 0.45 m/s2, build-up 20 s  |
      | ATS-P  | middling brakes      | service-brake 0.85 m/s2, build-up 3.9 s |

    @req:ATP-15 @needs:atp-etcs
    Examples:
      | system     | train           | figures                                 |
      | track data | middling brakes | service-brake 0.85 m/s2, build-up 3.9 s |

  @req:ATP-13 @needs:atp-loop
  Scenario: A loop's pattern follows every field of a word, for a train of another number
    Given the unit is on the test stand with "train-number 200, build-up 6 s"
    When the ground sends each of these in turn:
      | train 200, limit 315 km/h, distance 16383 m, deceleration 0.01 m/s2                                      |
      | train 200, limit 315 km/h, distance 1001 m, deceleration 2.55 m/s2                                       |
      | train 72, limit 315 km/h, distance 9000 m, deceleration 1 m/s2                                           |
      | train 200, limit 315 km/h, distance 16383 m, deceleration 0.2 m/s2, slow-start 8300 m, slow-speed 5 km/h |
      | train 200, limit 315 km/h, distance 9000 m, deceleration 1 m/s2, slow-start 301 m, slow-speed 170 km/h   |
      | train 200, limit 5 km/h, distance 9000 m, deceleration 1 m/s2                                            |
    Then the unit allows 5 km/h ± 0 km/h

  Scenario Outline: Under <system> a train of <length> with pulses of <pulse> keeps to a restriction until its rear has left
    Given the unit is on the test stand with "train-length <length>, pulse-length <pulse>, notches <notches>"
    When the ground sends "limit 160 km/h, distance 16380 m"
    And the stand runs at <speed>
    And the ground sends "limit 160 km/h, distance 16380 m, slow-start <start>, slow-length <slow>, slow-speed <limit>"
    Then the unit allows at most 155 km/h
    When I wait up to 30 s until "<kind>.permitted" is 160 km/h
    Then the unit releases its brakes

    @req:ATP-09 @needs:ats-p
    Examples:
      | system | kind  | length | pulse | notches | speed    | start | slow | limit    |
      | ATS-P  | ats-p | 600 m  | 50 mm | 3       | 144 km/h | 60 m  | 40 m | 140 km/h |
      | ATS-P  | ats-p | 20 m   | 10 mm | 8       | 90 km/h  | 160 m | 60 m | 80 km/h  |

    @req:ATP-15 @needs:etcs-1
    Examples:
      | system  | kind   | length | pulse | notches | speed    | start | slow | limit    |
      | level 1 | etcs-1 | 270 m  | 50 mm | 3       | 144 km/h | 60 m  | 40 m | 140 km/h |

  @req:ATP-08 @needs:ats-p
  Scenario: A train that is made up anew at a stand gets the pattern of its new brakes and length
    Given the unit is on the test stand with "train-length 20 m"
    When the ground sends "limit 160 km/h, distance 400 m"
    Then the unit allows 83 km/h ± 1 km/h
    When the driver presses the button
    And I wait 400 ms
    And the vehicle reports "service-brake 0.4 m/s2, build-up 10 s, train-length 60 m, notches 2"
    And I wait 400 ms
    And the ground sends "limit 160 km/h, distance 400 m"
    Then the unit allows 47 km/h ± 1 km/h
    When the ground sends "limit 160 km/h, distance 4000 m, slow-speed 45 km/h"
    And the stand runs at 54 km/h
    Then the unit keeps its invariants for 5 s

  @req:ATP-09 @needs:ats-p
  Scenario: The longest restrictions are not taken for short ones
    Given the unit is on the test stand with "train-length 20 m"
    When the ground sends "limit 160 km/h, distance 16380 m"
    And the stand runs at 144 km/h
    And the ground sends "limit 160 km/h, distance 16380 m, slow-length 1024 m, slow-speed 150 km/h"
    Then the unit keeps its invariants for 1.2 s
    When the ground sends "limit 160 km/h, distance 16380 m, slow-length 2048 m, slow-speed 155 km/h"
    Then the unit keeps its invariants for 1.2 s
    When the ground sends "limit 160 km/h, distance 16380 m, slow-start 8 m, slow-length 4092 m, slow-speed 150 km/h"
    Then the unit keeps its invariants for 1.2 s
    And the unit allows 150 km/h ± 0 km/h

  @req:ATP-09 @needs:ats-p
  Scenario Outline: ATS-P brakes, releases and trips at the speeds that follow from <what>
    Given the unit is on the test stand with "service-brake 0.4 m/s2"
    When the ground sends "<word>"
    And the stand runs at <free>
    Then the unit applies no brake for 1.2 s
    When the stand runs at <braked>
    Then the unit applies the service brake for that speed
    When the stand stops
    Then the unit releases its brakes
    When the stand runs at <untripped>
    Then the unit applies the service brake for that speed
    And "ats-p.emergency" stays false for 1 s
    When the stand runs at <tripped>
    Then the unit applies the emergency brake for that speed

    Examples:
      | what                            | word                                                                               | free       | braked     | untripped  | tripped    |
      | no word                         | limit 0 km/h                                                                       | 22.2 km/h  | 26.3 km/h  | 43.7 km/h  | 46.3 km/h  |
      | a low limit                     | limit 10 km/h, distance 4000 m                                                     | 7.2 km/h   | 9.8 km/h   | 28.7 km/h  | 31.3 km/h  |
      | its top speed                   | limit 200 km/h, distance 16380 m                                                   | 157.2 km/h | 159.8 km/h | 178.7 km/h | 181.3 km/h |
      | a restriction                   | limit 120 km/h, distance 9000 m, slow-length 900 m, slow-speed 60 km/h             | 57.2 km/h  | 59.8 km/h  | 78.7 km/h  | 81.3 km/h  |
      | a flat pattern to a stop        | limit 120 km/h, distance 4000 m, fall 27 ‰                                         | 37.7 km/h  | 40.7 km/h  | 57 km/h    | 60.5 km/h  |
      | a flat pattern to a restriction | limit 120 km/h, distance 16380 m, fall 27 ‰, slow-start 4000 m, slow-speed 30 km/h | 46.4 km/h  | 49.3 km/h  | 67.5 km/h  | 70.7 km/h  |

  @req:ATP-09 @needs:ats-p
  Scenario: The service brake comes off once the train has slowed, and neither the button nor the handle takes it off
    Given the unit is on the test stand
    When the ground sends "limit 80 km/h, distance 4000 m"
    And the stand runs at 60 km/h
    Then the unit is silent and applies no brake for 800 ms
    When the ground sends "limit 50 km/h, distance 4000 m"
    Then the unit applies the service brake in response
    When the driver applies the brake handle
    And the driver presses the button
    Then "ats-p.notch" stays at least 1 for 2 s
    When the driver lets go
    And the stand runs at 42 km/h
    Then the unit releases its brakes
    When the driver applies the brake handle
    And the driver sets the train to call
    And the stand runs at 50 km/h
    Then the unit applies the service brake for that speed

  Scenario Outline: Under <system> the alarm comes before each pattern that a train meets at <speed>
    Before a restriction the brake goes on 1.5 km/h below the pattern, which is up to 0.8 s sooner.

    Given the unit is on the test stand as a "<type>" train
    When the ground sends "limit 160 km/h, distance 16380 m"
    And the stand runs at <speed>
    Then the unit is silent and applies no brake for 800 ms
    When the ground sends "limit 160 km/h, distance 16380 m, slow-start <start>, slow-length 400 m, slow-speed <slow>"
    Then "<kind>.alarm" becomes true between 2.2 s and 5 s before "<kind>.notch" becomes at least 1 within 9 s
    When the ground sends "limit 160 km/h, distance 16380 m"
    Then the unit releases its brakes
    When I wait until "<kind>.alarm" is false
    And the ground sends "limit 160 km/h, distance <distance>"
    Then "<kind>.alarm" becomes true 4 s ± 1 s before "<kind>.notch" becomes at least 1 within 9 s

    @req:ATP-09 @needs:ats-p
    Examples:
      | system | kind  | type     | speed    | start  | slow    | distance |
      | ATS-P  | ats-p | commuter | 144 km/h | 1060 m | 80 km/h | 1360 m   |
      | ATS-P  | ats-p | railcar  | 36 km/h  | 160 m  | 20 km/h | 172 m    |

  Scenario Outline: Under <system> the alarm sounds while the train is 2 s short of a pattern
    Given the unit is on the test stand, and free to run
    When the stand runs at 72 km/h
    Then the unit is silent and applies no brake for 800 ms
    When the ground sends "<word>"
    Then the unit sounds its alarm
    And the unit keeps its invariants for 3 s

    @req:ATP-12 @needs:tvm-430
    Examples:
      | system  | word                                              |
      | TVM-430 | block 2, entry 80 km/h, exit 0 km/h, length 220 m |

    @req:ATP-13 @needs:atp-loop
    Examples:
      | system | word                                                          |
      | a loop | train 7, limit 90 km/h, distance 376 m, deceleration 0.7 m/s2 |

    @req:ATP-15 @needs:etcs-2
    Examples:
      | system  | word                          |
      | level 2 | limit 90 km/h, distance 348 m |
