Feature: The ring outlives any one failure
  Every car has a bypass module, and the two loops run in opposite directions.

  @needs:tis-unit @req:TIS-09
  Scenario: A car that holds the ring for too long is forced into bypass
    Given "tis-unit" is a slave in a train of 4 cars
    When the unit's transmitter sticks on for 70 % of its hold time
    Then for 2 cycles the unit answers its own commands, and passes every frame on
    And when the unit's transmitter sticks on, it holds the ring for its hold time
    And the unit only passes frames on for 2 cycles
    When I set "tis-unit.jam" to false
    Then the unit only passes frames on for 2 cycles
    Given "tis-unit" is a slave in a train of 4 cars
    Then for 2 cycles the unit answers its own commands, and passes every frame on

  @needs:tis-unit @req:TIS-09
  Scenario: A car without power is bypassed
    Given "tis-unit" is a slave in a train of 6 cars
    When "tis-unit" loses power
    Then the unit falls silent within "tis-unit.stop-time", and is bypassed within "tis-unit.bypass-time" more
    And the unit only passes frames on for 2 cycles

  @needs:tis-unit @req:TIS-09
  Scenario: A slave goes on answering after another car has babbled
    Given "tis-unit" is a slave in a train of 32 cars
    When car 31 babbles
    Then for 2 cycles the unit answers its own commands, and passes every frame on

  @needs:tis-unit @req:TIS-11
  Scenario Outline: A slave still answers when the fibres of <fibres> are cut
    Given "tis-unit" is a slave in a train of 6 cars
    When the fibres of "<fibres>" are cut
    Then for 2 cycles the unit answers its own commands, and passes every frame on

    Examples:
      | fibres           |
      | loop a           |
      | loop b           |
      | the cable ahead  |
      | the cable behind |

  @needs:tis-mpu @req:TIS-11
  Scenario Outline: The standby still has the whole train's status when the fibres of <fibres> are cut
    Given "tis-mpu" is a slave in a train of 32 cars
    And the panel shows no alarm
    When the fibres of "<fibres>" are cut
    Then the panel goes on showing faults in "none", and "none" as failed, for 4 s
    And the panel's page for car 16 has a fresh status of that car
    And "tis-mpu.role" is standby

    Examples:
      | fibres |
      | loop a |
      | loop b |

  @needs:tis-mpu
  Scenario Outline: The master hears every healthy car with each <failure> in turn
    Then in a simulated train, every healthy car reports in every cycle with each "<failure>" in turn
    Given "tis-mpu" is in a train of 32 cars
    Then the unit hears every healthy car within the cycle, with each "<failure>" in turn

    @req:TIS-09 @req:TIS-10
    Examples: Cars
      | failure      |
      | dead car     |
      | babbling car |

    @req:TIS-11
    Examples: Fibres
      | failure   |
      | cut fibre |

  @needs:tis-mpu @req:TIS-12
  Scenario: The worst case meets the deadline with bypass modules, and misses it without
    Given a ring of 32 cars, with 3 tries, 1 Mbit/s and a cycle of 1 s
    Then the report plots cycle time against cars for frames of 100 bytes
    And on the bypass ring, frames of 100 bytes need a cycle of at most 1 s
    And on the ordinary ring, frames of 100 bytes need a cycle of at least 1 s
    And on the ordinary ring, frames of 15 bytes need a cycle of at most 1 s
    And on the ordinary ring, frames of 16 bytes need a cycle of at least 1 s
    And on the bypass ring, frames of 253 bytes need a cycle of at most 1 s
    And on the bypass ring, frames of 254 bytes need a cycle of at least 1 s
    Given "tis-mpu" is in a train of "tis-mpu.loaded-cars" cars
    And every car answers only its last try
    Then for 3 cycles the unit polls every car and shares the status of the whole train
