Feature: A unit's place in the train
  A coding plug gives the car's number and the train's length. A unit that is coded for a place
  where it cannot be keeps off the ring.

  @needs:tis-mpu @req:TIS-01
  Scenario Outline: An MPU leads a train of <cars> cars from car <car>
    Given "tis-mpu" is master as car <car> of <cars>
    Then for 2 cycles the unit polls every car and shares the status of the whole train

    Examples:
      | car | cars |
      | 1   | 2    |
      | 2   | 2    |
      | 1   | 9    |
      | 32  | 32   |

  @needs:tis-mpu @req:TIS-01
  Scenario Outline: An MPU that is coded as car <car> of <cars> keeps off the ring
    Given "tis-mpu" is wrongly coded as car <car> of <cars>
    Then the unit only passes frames on for 2 cycles
    Given "tis-mpu" is master as car 1 of 3
    Then the unit's status on the ring is right

    Examples:
      | car | cars |
      | 1   | 33   |
      | 2   | 32   |
      | 31  | 32   |
      | 0   | 32   |

  @needs:tis-tpu @req:TIS-01
  Scenario Outline: A TPU answers as car <car> of <cars>, and as no other
    Given "tis-tpu" is a slave as car <car> of <cars>
    Then for 2 cycles the unit answers its own commands, and passes every frame on

    Examples:
      | car | cars |
      | 2   | 3    |
      | 2   | 32   |
      | 31  | 32   |

  @needs:tis-tpu @req:TIS-01
  Scenario Outline: A TPU that is coded as car <car> of <cars> keeps off the ring
    Given "tis-tpu" is wrongly coded as car <car> of <cars>
    Then the unit only passes frames on for 2 cycles
    Given "tis-tpu" is a slave as car 2 of 3
    Then the unit's status on the ring is right

    Examples:
      | car | cars |
      | 1   | 32   |
      | 32  | 32   |
      | 32  | 33   |
      | 5   | 40   |
      | 8   | 8    |
      | 9   | 8    |

  @needs:tis-unit @req:TIS-01
  Scenario: A unit wakes in time
    Given "tis-unit" is in a train of 6 cars
    And some inputs are on, and every subsystem has data of its own
    Then when it is switched off and on, the unit has the right status after its start time

  @needs:tis-unit @req:TIS-01
  Scenario Outline: A plug of car <car> of <cars> counts only from the next power-up, and then keeps the unit off the ring
    Given "tis-unit" is a slave in a train of 4 cars
    And the master commands only the unit, in every period
    When I set "tis-unit.car" to <car>
    And I set "tis-unit.cars" to <cars>
    And I wait for "tis-unit.invalid-time"
    Then the unit's status on the ring is right
    When "tis-unit" loses power for 200 ms
    And I wait for "tis-unit.start-time"
    And the unit gets "a command for every address"
    Then the unit only passes frames on for 1 cycles

    Examples:
      | car | cars |
      | 0   | 4    |
      | 1   | 1    |
      | 2   | 0    |
      | 5   | 4    |
      | 2   | 33   |
      | 258 | 4    |
      | 2   | 260  |

  @needs:tis-tpu @req:TIS-01
  Scenario: A TPU takes its kind of car from the plug at each power-up, and only then
    Given "tis-tpu" is in a train of 4 cars
    And some inputs are on, and every subsystem has data of its own
    When I set "tis-tpu.motor" to false
    Then "tis-tpu" keeps its invariants for 1 s
    Given "tis-tpu" is in a trailer, as car 7 of 8
    When I set "tis-tpu.motor" to true
    Then nothing comes on the subsystem lines for 1 s
    Given "tis-tpu" is a slave as car 17 of 18
    Then "tis-tpu" keeps its invariants for 1 s

  @needs:tis-unit @req:TIS-01
  Scenario Outline: A unit that is commanded while it wakes shows nothing old, after <cut> without power
    Given "tis-unit" is a slave in a train of 4 cars
    And the master commands only the unit, in every period
    And some inputs are on, and every subsystem has data of its own
    When the master's order is 65535
    And I wait for "tis-unit.order-time"
    And the master's order is 1
    And "tis-unit" loses power for <cut>
    And the inputs and the subsystems' answers keep changing for 3 s
    And "tis-unit" loses power for <cut>
    Then "tis-unit" keeps its invariants for 3 s
    And the unit's status on the ring is right

    Examples:
      | cut    |
      | 200 ms |
      | 3 s    |
