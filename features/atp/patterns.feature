Feature: Patterns from the ground's data
  These units keep a train to a smooth pattern with the service brake, which goes on 1.5 km/h below a limit.

  @req:ATP-12 @needs:tvm-430
  Scenario: TVM-430 keeps to the speed of a block, up to 300 km/h
    Given the unit is on the test stand
    Then the service brake enforces each of these:
      | word                                                      | permitted | free at  | braked at |
      | block 1, entry 300 km/h, exit 300 km/h, length 1500 m     | 300 km/h  | 296 km/h | 301 km/h  |
      | block 2, entry 172.5 km/h, exit 172.5 km/h, length 1500 m | 172 km/h  | 169 km/h | 173 km/h  |

  @req:ATP-12 @needs:tvm-430
  Scenario: Unlike TVM-300, it lowers the speed evenly through a block
    From 300 to 270 km/h in 1490 m, the pattern is at 289.5 km/h after 539 m. That takes 6.7 s at 288 km/h.

    Given the unit is on the test stand
    When the ground sends "block 1, entry 300 km/h, exit 300 km/h, length 1500 m"
    Then the unit releases its brakes
    When the stand runs at 288 km/h
    Then the unit applies no brake for 1 s
    When the ground sends "block 2, entry 300 km/h, exit 270 km/h, length 1500 m"
    Then the unit applies the service brake between 6 s and 7.5 s

  @req:ATP-12 @needs:tvm-430
  Scenario: In the block in which it wakes, it allows only the exit speed
    Given the unit is on the test stand
    When the ground sends "block 1, entry 160 km/h, exit 80 km/h, length 1500 m"
    Then the unit allows 80 km/h ± 0 km/h
    When the ground sends "block 2, entry 160 km/h, exit 80 km/h, length 1500 m"
    Then the unit allows 160 km/h ± 1 km/h

  @req:ATP-13
  Scenario Outline: <system> brakes on the deceleration that the loop gives, and allows at most <top>
    In 1000 m, with 10 m and 2 s to spare, 0.5 m/s² stop a train from 109.7 km/h and 0.9 m/s² from 145.6 km/h.

    Given the unit is on the test stand
    Then the service brake enforces each of these:
      | word                                                                                                  | permitted         | free at  | braked at |
      | train 7, limit 300 km/h, distance 16000 m, deceleration 0.5 m/s2                                      | <top>             | <free>   | <braked>  |
      | train 7, limit 300 km/h, distance 1000 m, deceleration 0.5 m/s2                                       | 109 km/h ± 1 km/h | 107 km/h | 112 km/h  |
      | train 7, limit 300 km/h, distance 1000 m, deceleration 0.9 m/s2                                       | 145 km/h ± 1 km/h | 142 km/h | 148 km/h  |
      | train 7, limit 300 km/h, distance 9000 m, deceleration 0.5 m/s2, slow-length 90 m, slow-speed 80 km/h | 80 km/h           | 77 km/h  | 81 km/h   |

    @needs:lzb-80
    Examples:
      | system | top      | free     | braked   |
      | LZB-80 | 250 km/h | 246 km/h | 251 km/h |

    @needs:cat
    Examples:
      | system | top      | free     | braked   |
      | CAT    | 270 km/h | 266 km/h | 271 km/h |

  @req:ATP-15 @needs:atp-etcs
  Scenario: The pattern follows from the distance, the gradient and both restrictions
    The train has 2 s and 0.778 m/s², of which a fall of 30 ‰ takes 0.294.

    Given the unit is on the test stand
    When the ground sends "limit 300 km/h, distance 400 m"
    Then the unit allows 83 km/h ± 1 km/h
    When the ground sends "limit 300 km/h, distance 400 m, fall 30 ‰"
    Then the unit allows 66 km/h ± 1 km/h
    When the ground sends "limit 300 km/h, distance 9000 m, slow-start 600 m, slow-length 50 m, slow-speed 80 km/h"
    Then the unit allows 129 km/h ± 1 km/h
    When the ground sends "limit 300 km/h, distance 9000 m, slow-start 600 m, slow-length 50 m, slow-speed 80 km/h, second-start 700 m, second-length 50 m, second-speed 20 km/h"
    Then the unit allows 114 km/h ± 1 km/h
    And the service brake enforces each of these:
      | word                             | permitted | free at  | braked at |
      | limit 300 km/h, distance 16000 m | 300 km/h  | 296 km/h | 301 km/h  |

  Scenario Outline: Under <system> a sleeping driver is taken through a restriction, and stopped at the signal
    From 20 m/s, the railcar's pattern for 43.5 km/h begins about 260 m before the restriction.
    TVM-430 goes from 85 to 45 km/h through the block before it, and meets the train 137 m into that.

    Given the line "atp-trial", whatever the profile says of it
    And a "railcar" train "A" stands at "<start>" facing up
    And the unit protects the train "A"
    And the ground equipment holds the signal "S6" at stop
    When the protected train sets off at 72 km/h
    Then the unit first brakes the train <needed> ± 20 m before "main 2100 m"
    When the protected train is 0 m before "main 2100 m"
    Then the speed of the train "A" is between 30 km/h and 45 km/h
    And the train "A" stops between 0 m and "<kind>.stopping-window" before "S6"
    And the unit has used only the service brake

    @req:ATP-12 @needs:tvm-430
    Examples:
      | system  | kind    | start       | needed |
      | TVM-430 | tvm-430 | main 1590 m | 363 m  |

    @req:ATP-13 @needs:atp-loop
    Examples:
      | system | kind     | start       | needed |
      | a loop | atp-loop | main 1780 m | 260 m  |

    @req:ATP-15 @needs:atp-etcs
    Examples:
      | system     | kind     | start       | needed |
      | track data | atp-etcs | main 1780 m | 260 m  |

  Scenario Outline: Under <system> a train runs on sight until its first word, and may not creep past its stopping point
    Given the unit is on the test stand
    When the stand runs at 22 km/h
    Then the unit applies no brake for 800 ms
    When the stand runs at 26 km/h
    Then the unit applies the service brake for that speed
    When the ground sends "limit 160 km/h, distance 4000 m"
    And the stand runs at 18 km/h
    And the driver presses the button
    Then the unit allows 160 km/h ± 0 km/h
    And the unit releases its brakes
    When the ground sends "limit 160 km/h, distance 20 m"
    Then the unit applies the service brake in response
    And the unit applies the emergency brake between 3.6 s and 4.5 s
    And the unit holds the emergency brake for 500 ms, because of overrun
    When the driver resets the unit at a stand
    Then the unit allows 25 km/h ± 0 km/h

    @req:ATP-08 @needs:ats-p
    Examples:
      | system |
      | ATS-P  |

    @req:ATP-15 @needs:etcs-1
    Examples:
      | system  |
      | level 1 |

  Scenario Outline: Under <system> the emergency brake follows at 20 km/h above the pattern
    Given the unit is on the test stand
    When the ground sends "<word>"
    Then the unit releases its brakes
    When the stand runs at 98 km/h
    Then the unit applies the service brake for that speed
    And "<kind>.emergency" stays false for 1 s
    When the stand runs at 102 km/h
    Then the unit applies the emergency brake for that speed
    And the unit holds the emergency brake for 500 ms, because of overspeed

    @req:ATP-09 @needs:ats-p
    Examples:
      | system | kind  | word                           |
      | ATS-P  | ats-p | limit 80 km/h, distance 4000 m |

    @req:ATP-12 @needs:tvm-430
    Examples:
      | system  | kind    | word                                                |
      | TVM-430 | tvm-430 | block 1, entry 80 km/h, exit 80 km/h, length 1500 m |

    @req:ATP-13 @needs:atp-loop
    Examples:
      | system | kind     | word                                                           |
      | a loop | atp-loop | train 7, limit 80 km/h, distance 4000 m, deceleration 0.7 m/s2 |

    @req:ATP-15 @needs:atp-etcs
    Examples:
      | system     | kind     | word                           |
      | track data | atp-etcs | limit 80 km/h, distance 4000 m |

  Scenario Outline: Under <system> the alarm warns of the service brake
    At 20 m/s the pattern begins 307 m before the stopping point, which leaves the train 6.6 s.

    Given the unit is on the test stand
    When the ground sends "limit 160 km/h, distance 4000 m"
    And the stand runs at 72 km/h
    Then the unit is silent and applies no brake for 1 s
    When the ground sends "limit 160 km/h, distance 440 m"
    Then "<kind>.alarm" becomes true 4 s ± 1 s before "<kind>.notch" becomes at least 1 within 9 s

    @req:ATP-09 @needs:ats-p
    Examples:
      | system | kind  |
      | ATS-P  | ats-p |

    @req:ATP-15 @needs:etcs-1
    Examples:
      | system  | kind   |
      | level 1 | etcs-1 |
