Feature: Voting
  A loop's unit has three channels. The ground equipment, which the rig plays, has two or three.

  @req:ATP-13 @needs:atp-loop
  Scenario: Two channels overrule a third that would release the brake
    Given the unit is on the test stand
    When the ground sends that the line is clear
    Then the unit releases its brakes
    When the stand runs at 95 km/h
    Then the unit applies the service brake for that speed
    And "atp-loop.outvoted" is 0
    When channel 1 of the unit is upset
    Then the unit's outvoted becomes 1 in response
    And "atp-loop.notch" stays at least 1 from 0 ms to 700 ms after the stimulus
    When channel 1 of the unit is sound
    And channel 2 of the unit is upset
    Then the unit's outvoted becomes 2 in response
    And "atp-loop.notch" stays at least 1 from 0 ms to 700 ms after the stimulus
    When channel 2 of the unit is sound
    And channel 3 of the unit is upset
    Then the unit's outvoted becomes 3 in response
    And "atp-loop.notch" stays at least 1 from 0 ms to 700 ms after the stimulus

  @req:ATP-13 @needs:atp-loop
  Scenario Outline: A train runs on with one channel <state>, and is stopped for good with two
    Given the unit is on the test stand
    When the ground sends that the line is clear
    Then the unit releases its brakes
    When the stand runs at 60 km/h
    And channel <first> of the unit is <state>
    Then the unit applies no brake for 1 s
    When channel <second> of the unit is <state>
    Then the unit applies the emergency brake in response
    When channel <second> of the unit is sound
    Then the unit holds the emergency brake for 1 s, because of equipment

    Examples:
      | state   | first | second |
      | stopped | 1     | 2      |
      | upset   | 3     | 2      |

  Scenario Outline: The ground of <system> needs both of its channels
    Given the line "atp-trial", whatever the profile says of it
    And a "railcar" train "A" stands at "main 350 m" facing up
    And the unit protects the train "A"
    When the protected train sets off at 90 km/h
    Then the unit applies no brake for 3 s
    When channel 2 of the ground equipment is upset
    Then the unit falls safe by the loss time

    @req:ATP-12 @needs:tvm-430
    Examples:
      | system  |
      | TVM-430 |

    @req:ATP-13 @needs:lzb-80
    Examples:
      | system |
      | LZB-80 |

  @req:ATP-13 @needs:cat
  Scenario: The ground of CAT needs two of its three
    Given the line "atp-trial", whatever the profile says of it
    And a "railcar" train "A" stands at "main 350 m" facing up
    And the unit protects the train "A"
    When the protected train sets off at 90 km/h
    And channel 2 of the ground equipment is upset
    Then the unit applies no brake for 3 s
    When channel 3 of the ground equipment is upset
    Then the unit falls safe by the loss time
