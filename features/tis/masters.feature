@needs:tis-mpu
Feature: Two end cars, one master
  The master shares the whole train's status with the other end car, which takes over when it falls silent.

  @req:TIS-08
  Scenario Outline: Car <car> as master shares the status, and is never silent for long
    Given "tis-mpu" is master as car <car> of 32
    And some inputs are on, and every subsystem has data of its own
    Then for 2 cycles the unit polls every car and shares the status of the whole train
    And the unit's status on the ring is right
    And the unit is never silent on either loop for long, and its beats have the phase

    Examples:
      | car |
      | 1   |
      | 32  |

  @req:TIS-08
  Scenario Outline: Car <car> stands by with the shared status, and then takes over
    Given "tis-mpu" is a slave as car <car> of 32
    And the panel shows no alarm
    Then "tis-mpu.role" is standby
    And for 3 cycles the unit answers its own commands, and passes every frame on
    And the panel's page for car 16 has a fresh status of that car
    And when the master dies, the unit takes over after its takeover time
    And for 2 cycles the unit polls every car and shares the status of the whole train
    And "tis-mpu.role" is master

    Examples:
      | car |
      | 1   |
      | 32  |

  @req:TIS-08
  Scenario Outline: When the shares are <flaw>, the standby shows no stale status
    Given "tis-mpu" is a slave in a train of 32 cars
    And the panel shows no alarm
    When the master's shares are <flaw>
    Then the panel shows "all the others" as failed within "tis-mpu.forget-time"

    Examples:
      | flaw      |
      | missing   |
      | corrupted |

  @req:TIS-08
  Scenario: Of two masters, the tail car gives way
    Given "tis-mpu" is master as car 32 of 32
    And I wait until "tis-mpu.role" is master
    When the other end car begins to lead as well
    Then "tis-mpu.role" becomes standby within "tis-mpu.panel-time"
    And for 2 cycles the unit answers its own commands, and passes every frame on

  @req:TIS-08
  Scenario: Of two masters, the head car goes on
    Given "tis-mpu" is master as car 1 of 32
    And I wait until "tis-mpu.role" is master
    When the other end car begins to lead as well
    Then "tis-mpu.role" stays master for 2 s
    And for 2 cycles the unit polls every car and shares the status of the whole train

  @req:TIS-10
  Scenario Outline: A master is bypassed when <failure>
    Given "tis-mpu" is master as car <car> of 8
    And for 2 cycles the unit polls every car and shares the status of the whole train
    When I set "tis-mpu.<signal>" to <value>
    Then the unit falls silent within "tis-mpu.invalid-time", and is bypassed within "tis-mpu.bypass-time" more
    And the other end car takes over, and hears every car through the unit

    Examples:
      | failure                       | signal              | value | car |
      | its power is cut              | power-cut           | true  | 1   |
      | its processor hangs           | processor-board     | hung  | 1   |
      | its processor dies            | processor-board     | dead  | 8   |
      | its communication board hangs | communication-board | hung  | 8   |
      | its communication board dies  | communication-board | dead  | 1   |
      | its transmitter sticks on     | jam                 | true  | 1   |

  @req:TIS-08
  Scenario: Shares of cars that no train has are ignored
    Given "tis-mpu" is a slave in a train of 6 cars
    And the panel shows no alarm
    When the master's shares are misnumbered
    Then the panel shows "all the others" as failed within "tis-mpu.forget-time"
    And for 2 cycles the unit answers its own commands, and passes every frame on
