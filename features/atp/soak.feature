@soak
Feature: The states of a unit last
  Each is held for longer than a 16-bit count of milliseconds, in which the counters of the telegrams wrap too.

  Scenario Outline: Under <system> a fault lasts, and so does the trip behind it
    Given the unit is on the test stand
    When the stand runs at 20 km/h
    And <cause>
    Then the unit comes to report <trip>
    When the stand stops
    And the tachometer freezes
    Then the unit comes to report tachometer
    And the unit holds the emergency brake for 66 s, because of tachometer
    When the tachometer counts again
    Then the unit comes to report <trip>
    When the driver resets the unit at a stand
    Then the unit releases its brakes

    @req:ATP-02 @needs:ats-s
    Examples:
      | system | cause                                | trip        |
      | ATS-S  | the ground sends "frequency 130 kHz" | unconfirmed |

    @req:ATP-04 @needs:ats-two-coil
    Examples:
      | system    | cause                                  | trip      |
      | two coils | the ground sends "coil 3, time 100 ms" | overspeed |

    @req:ATP-05 @needs:ats-coil-pattern
    Examples:
      | system           | cause                      | trip      |
      | a coil's pattern | the stand runs at 135 km/h | overspeed |

    @req:ATP-08 @needs:ats-p
    Examples:
      | system | cause                     | trip      |
      | ATS-P  | the stand runs at 47 km/h | overspeed |

    @req:ATP-15 @needs:etcs-1
    Examples:
      | system  | cause                     | trip      |
      | level 1 | the stand runs at 47 km/h | overspeed |

  @req:ATP-16 @needs:atp-continuous
  Scenario: A lost signal stays lost
    Given the unit is on the test stand, and free to run
    When the stand runs at 20 km/h
    And the ground falls silent
    Then the unit falls safe after the loss time
    When the stand stops
    Then the unit holds the emergency brake for 66 s, because of no-signal
    When the ground sends that the line is clear
    Then the unit releases its brakes

  @req:ATP-01 @needs:aws
  Scenario: A warning that nobody answers goes on
    Given the unit is on the test stand
    When the ground sends "aspect 2"
    Then the unit sounds its alarm
    And "aws.alarm" stays true for 66 s

  @req:ATP-09 @needs:ats-p
  Scenario: One word lasts for kilometres, with the service brake on, and then so does a trip
    At 45 m/s the train leaves the restriction after 67 s, and is 20 km/h above the pattern after 73 s.

    Given the unit is on the test stand
    When the driver sets the train to call
    And the ground sends "limit 160 km/h, distance 4400 m, slow-length 2800 m, slow-speed 150 km/h"
    And the stand runs at 162 km/h
    Then the unit applies the service brake for that speed
    And "ats-p.notch" stays at least 1 for 66 s
    When I wait up to 10 s until "ats-p.emergency" is true
    And the stand stops
    Then the unit holds the emergency brake for 66 s, because of overspeed

  @req:ATP-08 @needs:ats-p
  Scenario: A fault whose cause has gone lasts for as long as the train moves
    Given the unit is on the test stand
    When the stand runs at 10 km/h
    And the tachometer freezes
    Then the unit comes to report tachometer
    When the tachometer counts again
    Then the unit holds the emergency brake for 66 s, because of tachometer
    When the stand stops
    Then the unit releases its brakes
