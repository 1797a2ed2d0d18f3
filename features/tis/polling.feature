Feature: Polling the train
  In each cycle the master sends every other car a command, and gets its status in response.

  @needs:tis-mpu @req:TIS-02
  Scenario: The master polls 31 cars in every cycle
    Given "tis-mpu" is in a train of 32 cars
    Then for 5 cycles the unit polls every car and shares the status of the whole train
    And the panel's page for car 2 has a fresh status of that car
    And the panel's page for car 32 has a fresh status of that car

  @needs:tis-mpu @req:TIS-02
  Scenario: The driver's order goes to every car, until the panel is lost
    Given "tis-mpu" is in a train of 6 cars
    And "tis-mpu.atc-order" is 0
    And the unit's status on the ring is right
    When I set "tis-mpu.order" to 0xA55A
    Then every subsystem gets the order 42330 within "tis-mpu.order-time"
    And the unit's commands and beats carry the order 42330
    When I set "tis-mpu.order" to 0x5AA5
    Then every subsystem gets the order 23205 within "tis-mpu.order-time"
    And the unit's commands and beats carry the order 23205
    When subsystem 3 falls silent
    Then every subsystem gets the order 0 within "tis-mpu.order-time"
    And the unit's commands and beats carry the order 0

  @needs:tis-unit @req:TIS-02
  Scenario: A slave answers each command in time
    Given "tis-unit" is a slave in a train of 32 cars
    And some inputs are on, and every subsystem has data of its own
    Then for 4 cycles the unit answers its own commands, and passes every frame on
    And the unit's status on the ring is right

  @needs:tis-unit @req:TIS-02
  Scenario: A slave passes the order to its subsystems, and drops it without sound commands
    Given "tis-unit" is a slave in a train of 6 cars
    When the master's order is 23205
    Then every subsystem gets the order 23205 within "tis-unit.order-time"
    When the master's order is 42330
    Then every subsystem gets the order 42330 within "tis-unit.order-time"
    And every subsystem keeps the order 42330 for 4 s
    When the master's commands to the unit are corrupted
    Then every subsystem keeps the order 42330 for 1.2 s
    And every subsystem gets the order 0 within "tis-unit.forget-time"

  @needs:tis-unit @req:TIS-03
  Scenario: A slave answers every try, but no corrupted command
    Given "tis-unit" is a slave in a train of 6 cars
    Then for 2 cycles the unit answers every try
    When the master's commands to the unit are corrupted
    Then for 2 cycles the unit only passes commands on

  @needs:tis-mpu @req:TIS-03
  Scenario Outline: A response that is <flaw> is tried again, three times in all
    Given "tis-mpu" is in a train of 32 cars
    Then when 1 responses of car <car> in a row are <flaw>, it gets 2 commands and is reported healthy
    And when 2 responses of car <car> in a row are <flaw>, it gets 3 commands and is reported healthy
    And when 3 responses of car <car> in a row are <flaw>, it gets 3 commands and is reported failed
    And when 0 responses of car <car> in a row are <flaw>, it gets 1 commands and is reported healthy

    Examples:
      | flaw        | car |
      | missing     | 2   |
      | missing     | 32  |
      | corrupted   | 9   |
      | foreign     | 17  |
      | mislabelled | 24  |
      | outdated    | 31  |
      | late        | 3   |
      | late        | 32  |

  @needs:tis-mpu @req:TIS-03
  Scenario: The driver sees which cars have failed
    Given "tis-mpu" is in a train of 32 cars
    And the panel shows no alarm
    When car 20 dies
    Then the panel shows "20" as failed within "tis-mpu.alarm-time"
    When car 32 dies
    Then the panel shows "20, 32" as failed within "tis-mpu.alarm-time"
    When car 20 is mended
    Then the panel shows "32" as failed within "tis-mpu.alarm-time"

  @needs:tis-tpu @req:TIS-08
  Scenario: A TPU answers whichever end car is master
    Given "tis-tpu" is in a train of 6 cars
    When the tail car takes over from the master
    Then for 2 cycles the unit answers its own commands, and passes every frame on
    When the master's order is 7
    Then every subsystem gets the order 7 within "tis-tpu.order-time"
