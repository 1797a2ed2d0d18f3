Feature: Faults and controls in every state of a unit
  The steps lead a unit through its states, twice where a state can be left, and the invariants judge all that it shows.

  Scenario Outline: Under <system> a trip outlasts a fault and every input but a reset, and then comes again
    Given the unit is on the test stand, and free to run
    When the stand runs at 20 km/h
    And <cause>
    Then the unit comes to report <trip>
    When the ground sends that the line is clear
    And the driver holds the button down
    And every frame to "<kind>.vehicle" is corrupted
    Then the unit comes to report tachometer
    When the link "<kind>.vehicle" is restored
    And the ground sends that the line is clear
    And the driver works every control but the button
    Then the unit holds the emergency brake for 400 ms, because of tachometer
    When the stand stops
    Then the unit comes to report <trip>
    When the driver lets go
    And the ground sends that the line is clear
    And the driver works every control but the button
    And a frame that sets "<kind>.button" to true is inserted
    Then the unit holds the emergency brake for 500 ms, because of <trip>
    When the driver presses the button
    Then the unit's emergency becomes false in response
    When the driver lets go
    And the stand runs at 20 km/h
    And <cause>
    Then the unit comes to report <trip>
    When the driver confirms
    And the stand stops
    Then the unit holds the emergency brake for 300 ms, because of <trip>
    When the unit is switched off and on
    Then the unit releases its brakes
    When the stand runs at 20 km/h
    And the unit is switched off and on
    Then "<kind>.emergency" stays true for 1.2 s

    @req:ATP-02 @needs:ats-s
    Examples:
      | system | kind  | cause                                | trip        |
      | ATS-S  | ats-s | the ground sends "frequency 130 kHz" | unconfirmed |

    @req:ATP-04 @needs:ats-two-coil
    Examples:
      | system    | kind         | cause                                  | trip      |
      | two coils | ats-two-coil | the ground sends "coil 3, time 100 ms" | overspeed |

    @req:ATP-05 @needs:ats-coil-pattern
    Examples:
      | system           | kind             | cause                      | trip      |
      | a coil's pattern | ats-coil-pattern | the stand runs at 135 km/h | overspeed |

    @req:ATP-08 @needs:ats-p
    Examples:
      | system | kind  | cause                     | trip      |
      | ATS-P  | ats-p | the stand runs at 47 km/h | overspeed |

    @req:ATP-15 @needs:etcs-1
    Examples:
      | system  | kind   | cause                     | trip      |
      | level 1 | etcs-1 | the stand runs at 47 km/h | overspeed |

    @req:ATP-16 @needs:atp-continuous @not:stepped-atc
    Examples:
      | system              | kind           | cause                      | trip      |
      | a continuous signal | atp-continuous | the stand runs at 125 km/h | overspeed |

  @req:ATP-01 @needs:aws
  Scenario: AWS warns again after each answer, and a fault neither answers a warning nor can be answered
    Given the unit is on the test stand
    When the stand runs at 20 km/h
    And the ground sends "aspect 2"
    Then the unit sounds its alarm
    When the driver works every control but the button
    And every frame to "aws.vehicle" is corrupted
    Then the unit comes to report tachometer
    When the link "aws.vehicle" is restored
    And the stand stops
    Then the unit comes to report none
    And "aws.alarm" stays true for 500 ms
    When the driver presses the button
    Then the unit ends its alarm
    When the ground sends "aspect 2"
    Then the unit sounds its alarm
    When the stand runs at 20 km/h
    And the unit is switched off and on
    And the driver presses the button
    Then "aws.alarm" stays true for 1 s
    When the stand stops
    Then the unit comes to report none
    And the unit is silent and applies no brake for 500 ms

  @req:ATP-02 @needs:ats-s
  Scenario: Each alarm of ATS-S has its whole time, and needs a press of its own
    Given the unit is on the test stand
    When the stand runs at 60 km/h
    And the ground sends "frequency 130 kHz"
    Then the unit sounds its alarm
    When the driver confirms after 2 s
    Then the unit ends its alarm
    When the driver holds the button down
    And I wait 300 ms
    And the ground sends "frequency 255 kHz"
    Then the unit sounds its alarm
    When the driver applies the brake handle
    Then the unit comes to report unconfirmed

  @req:ATP-16 @needs:atp-continuous
  Scenario: A continuous unit falls safe at a stand and under its brake too
    Given the unit is on the test stand, and free to run
    When the ground falls silent
    Then the unit falls safe after the loss time
    When the ground sends that the line is clear
    Then the unit releases its brakes
    When the stand runs at 125 km/h
    And I wait 1 s
    And the ground falls silent
    Then the unit reports no-signal after its loss-time

  @req:ATP-13 @needs:atp-loop
  Scenario Outline: With channel <first> <state> it still trips, and with channel <second> <other> only a power cut frees it
    Given the unit is on the test stand, and free to run
    When channel <first> of the unit is <state>
    And the stand runs at 125 km/h
    Then the unit applies the emergency brake for that speed
    When channel <second> of the unit is <other>
    Then the unit's reason becomes equipment in response
    When I wait 200 ms
    And channel <first> of the unit is sound
    And channel <second> of the unit is sound
    And the driver resets the unit at a stand
    Then the unit holds the emergency brake for 500 ms, because of equipment
    When the unit is switched off and on
    Then the unit releases its brakes

    Examples:
      | first | state   | second | other |
      | 2     | stopped | 3      | upset |
      | 3     | stopped | 1      | upset |
