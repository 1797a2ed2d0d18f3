Feature: A failed board makes its data invalid
  The boards know each other only through global memory. A dead one gives bus errors, and a hung one
  keeps its old data, which must not be used.

  @req:TIS-13
  Scenario Outline: The <board> board is <state>
    Given "<unit>" is in a train of 4 cars
    And some inputs are on, and every subsystem has data of its own
    And the memory of the <board> board gives "bytes"
    When the unit's <board> board is <state>
    Then the unit's status follows within "<unit>.invalid-time"
    And the unit's status on the ring is right
    And the memory of the <board> board gives "<memory>"
    When the unit's <board> board is working
    Then the unit's status follows within "<unit>.invalid-time"

    @needs:tis-unit
    Examples: Either unit
      | unit     | board   | state | memory      |
      | tis-unit | serial  | dead  | a bus error |
      | tis-unit | serial  | hung  | bytes       |
      | tis-unit | input-1 | dead  | a bus error |
      | tis-unit | input-1 | hung  | bytes       |

    @needs:tis-mpu
    Examples: An MPU
      | unit    | board   | state | memory      |
      | tis-mpu | input-2 | dead  | a bus error |
      | tis-mpu | input-2 | hung  | bytes       |

  @needs:tis-unit @req:TIS-13
  Scenario Outline: A slave whose <board> board is <state> gives no stale status
    Given "tis-unit" is a slave in a train of 4 cars
    When the unit's <board> board is <state>, from its invalid time before a command
    Then the unit falls silent within "tis-unit.invalid-time", and is bypassed within "tis-unit.bypass-time" more
    And the unit only passes frames on for 2 cycles
    When the unit's <board> board is working
    Then the unit's status on the ring is right

    Examples:
      | board         | state |
      | processor     | hung  |
      | processor     | dead  |
      | communication | hung  |
      | communication | dead  |

  @needs:tis-unit @req:TIS-13
  Scenario: A hung processor shows the driver and the service port nothing stale
    Given "tis-unit" is in a train of 4 cars
    When the unit's processor board is hung
    And I wait for "tis-unit.invalid-time"
    Then the processor board has nothing to say for 1 s
    When the unit's processor board is working
    Then the unit's status on the ring is right

  @needs:tis-mpu @req:TIS-13
  Scenario Outline: With the communication board <state>, the driver is not shown a healthy train
    Given "tis-mpu" is in a train of 4 cars
    And the panel shows no alarm
    When the unit's communication board is <state>
    Then the panel shows "all the others" as failed within "tis-mpu.invalid-time"

    Examples:
      | state |
      | hung  |
      | dead  |

  @needs:tis-unit @req:TIS-13
  Scenario: The service port keeps to the address map
    Given "tis-unit" is in a train of 4 cars
    Then the service port reads all of each board and of the card, and nothing around them
    And the service port ignores a read that is corrupted, or too long or short

  @needs:tis-tpu @req:TIS-13
  Scenario: In a trailer a failed input board is a fault, and a failed serial board is none
    Given "tis-tpu" is in a trailer, as car 2 of 3
    When the unit's serial board is dead
    And the inputs and the subsystems' answers keep changing for 2 s
    And the unit's input-1 board is hung
    Then the unit's status follows within "tis-tpu.invalid-time"
    And the unit's status on the ring is right
    And each new cause in the status gets its backup
