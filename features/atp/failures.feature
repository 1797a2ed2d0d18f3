Feature: Lost signals and failed inputs
  Each failure begins with a train that is running with its brakes off.

  @req:ATP-16 @needs:atp-continuous
  Scenario: A unit is braked before its first word, and from the loss time after its last until it stands
    Given the unit is on the test stand
    Then the unit holds the emergency brake for 500 ms, because of no-signal
    When the ground sends that the line is clear
    Then the unit releases its brakes
    When the stand runs at 60 km/h
    And the ground is silent for 400 ms less than the loss time
    Then the unit applies no brake for 600 ms
    When the ground falls silent
    Then the unit falls safe after the loss time
    When the ground sends that the line is clear
    And the driver presses the button
    Then the unit holds the emergency brake for 500 ms, because of no-signal
    When the stand runs at 0 km/h
    Then the unit releases its brakes

  @req:ATP-16
  Scenario Outline: The word "<word>" is as good as none
    Given the unit is on the test stand
    When the ground sends that the line is clear
    Then the unit releases its brakes
    When the stand runs at 10 km/h
    And the ground sends "<word>"
    Then the unit falls safe by the loss time

    @needs:ats-modulation
    Examples:
      | word          |
      | tone 137.5 Hz |
      | tone 132.5 Hz |

    @needs:ats-interruption
    Examples:
      | word       |
      | gap 260 ms |
      | gap 140 ms |

    @needs:stepped-atc
    Examples:
      | word         |
      | tone 11.2 Hz |
      | tone 8.8 Hz  |

    @needs:tvm-300
    Examples:
      | word         |
      | tone 10.7 Hz |
      | tone 9.9 Hz  |

    @needs:tvm-430
    Examples:
      | word                                                 |
      | block 2, entry 80 km/h, exit 160 km/h, length 1500 m |

    @needs:atp-loop
    Examples:
      | word                                                           |
      | train 8, limit 90 km/h, distance 4000 m, deceleration 0.7 m/s2 |
      | train 7, limit 90 km/h, distance 4000 m                        |

    @needs:bacc
    Examples:
      | word                      |
      | rate-50 276, rate-178 120 |
      | rate-178 120              |

    @needs:etcs-2
    Examples:
      | word            |
      | distance 4000 m |

  @req:ATP-16 @needs:atp-continuous
  Scenario: Corrupted words, a repeated word and a frozen tachometer each stop the train
    Given the unit is on the test stand
    When the ground sends that the line is clear
    Then the unit releases its brakes
    When the stand runs at 60 km/h
    And every frame to "atp-continuous" is corrupted
    Then the unit falls safe by the loss time
    When the link "atp-continuous" is restored
    And the stand runs at 0 km/h
    Then the unit releases its brakes
    When the stand runs at 60 km/h
    And one frame to "atp-continuous" is replayed in place of the rest
    Then the unit falls safe by the loss time
    When the link "atp-continuous" is restored
    And the stand runs at 0 km/h
    Then the unit releases its brakes
    When the stand runs at 60 km/h
    And the tachometer freezes
    Then the unit reports tachometer after its tachometer-time
    When the driver presses the button
    Then the unit holds the emergency brake for 500 ms, because of tachometer

  Scenario Outline: Under <system> a silent ground is usual, but a frozen tachometer stops the train
    Given the unit is on the test stand
    When the stand runs at 20 km/h
    Then the unit applies no brake for 3 s
    When the tachometer freezes
    Then the unit reports tachometer after its tachometer-time
    And the unit holds the emergency brake for 500 ms, because of tachometer
    When the stand runs at 0 km/h
    And the tachometer counts again
    Then the unit releases its brakes

    @req:ATP-02 @needs:ats-s
    Examples:
      | system |
      | ATS-S  |

    @req:ATP-04 @needs:ats-two-coil
    Examples:
      | system             |
      | the two-coil check |

    @req:ATP-05 @needs:ats-coil-pattern
    Examples:
      | system           |
      | a coil's pattern |

    @req:ATP-08 @needs:ats-p
    Examples:
      | system |
      | ATS-P  |

    @req:ATP-15 @needs:etcs-1
    Examples:
      | system  |
      | level 1 |

  Scenario Outline: Under <system> a word that is corrupted or out of turn extends no authority
    Given the unit is on the test stand
    When the ground sends "limit 160 km/h, distance 400 m"
    Then the unit allows 83 km/h ± 1 km/h
    When a frame that sets "<kind>.distance" to 2000 m is inserted
    Then the unit allows 83 km/h ± 1 km/h
    When the link "<kind>" is restored
    And every frame to "<kind>" is corrupted
    And the ground sends "limit 160 km/h, distance 2000 m"
    And the ground sends "limit 160 km/h, distance 2000 m"
    Then the unit allows 83 km/h ± 1 km/h
    When the link "<kind>" is restored
    And the ground sends "limit 160 km/h, distance 2000 m"
    Then the unit allows 160 km/h ± 0 km/h

    @req:ATP-08 @needs:ats-p
    Examples:
      | system | kind  |
      | ATS-P  | ats-p |

    @req:ATP-15 @needs:etcs-1
    Examples:
      | system  | kind   |
      | level 1 | etcs-1 |

  @req:ATP-16 @needs:tvm-430
  Scenario Outline: Under TVM-430 a word with <flaw> is as good as none
    Given the unit is on the test stand
    When the ground sends that the line is clear
    Then the unit releases its brakes
    When the stand runs at 10 km/h
    And the ground sends "<word>"
    Then the unit falls safe by the loss time

    Examples:
      | flaw             | word                                                   |
      | no block         | entry 160 km/h, exit 80 km/h, length 1500 m            |
      | too high a speed | block 2, entry 302.5 km/h, exit 80 km/h, length 1500 m |
      | no room to brake | block 2, entry 160 km/h, exit 80 km/h, length 10 m     |

  @req:ATP-01 @needs:aws
  Scenario: AWS has no brake, so a frozen tachometer sounds its alarm
    Given the unit is on the test stand
    When the stand runs at 20 km/h
    Then the unit is silent and applies no brake for 1 s
    When the tachometer freezes
    Then the unit reports tachometer after its tachometer-time
    And "aws.alarm" is true
    And the unit applies no brake for 500 ms

  Scenario Outline: After <missed> have been missed, the next one counts
    Given the unit is on the test stand
    When the ground sends "<clear>"
    And every frame to "<kind>" is corrupted
    And the ground sends "<clear>"
    And the ground sends "<clear>"
    And the ground sends "<clear>"
    And the link "<kind>" is restored
    And the ground sends "<restrictive>"
    Then <response>

    @req:ATP-01 @needs:aws
    Examples:
      | kind | missed        | clear    | restrictive | response                  |
      | aws  | three magnets | aspect 1 | aspect 2    | the unit sounds its alarm |

    @req:ATP-02 @needs:ats-s
    Examples:
      | kind  | missed      | clear             | restrictive       | response                  |
      | ats-s | three coils | frequency 103 kHz | frequency 130 kHz | the unit sounds its alarm |

    @req:ATP-08 @needs:ats-p
    Examples:
      | kind  | missed             | clear                           | restrictive                    | response                         |
      | ats-p | three transponders | limit 120 km/h, distance 4000 m | limit 45 km/h, distance 4000 m | the unit allows 45 km/h ± 1 km/h |

    @req:ATP-15 @needs:etcs-1
    Examples:
      | kind   | missed        | clear                           | restrictive                    | response                         |
      | etcs-1 | three balises | limit 120 km/h, distance 4000 m | limit 45 km/h, distance 4000 m | the unit allows 45 km/h ± 1 km/h |
