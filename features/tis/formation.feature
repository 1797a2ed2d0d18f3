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
    Given "tis-mpu" is master as car 1 of 32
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
    Given "tis-tpu" is a slave as car 2 of 32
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
    Given "tis-unit" is in a train of 32 cars
    And some inputs are on, and every subsystem has data of its own
    Then when it is switched off and on, the unit has the right status after 2 s
