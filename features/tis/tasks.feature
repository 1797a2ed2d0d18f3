Feature: The tasks of 100 ms
  A unit samples its digital inputs and polls its subsystems, and makes its car's status of both.

  @needs:tis-unit @req:TIS-04
  Scenario: Every input is sampled
    Given "tis-unit" is in a train of 32 cars
    Then each board's heart beats every 100 ms ± "tis-unit.period-tolerance"
    And every digital input is sampled within 100 ms, on and off
    And the unit's status on the ring is right

  @needs:tis-tpu @req:TIS-04
  Scenario: A trailer samples its inputs too
    Given "tis-tpu" is in a trailer, as car 5 of 6
    Then every digital input is sampled within 100 ms, on and off
    And the unit's status on the ring is right

  @needs:tis-unit @req:TIS-05
  Scenario: Every subsystem is polled, and has its own place in the status
    Given "tis-unit" is in a train of 4 cars
    And some inputs are on, and every subsystem has data of its own
    Then the unit's status on the ring is right
    And every subsystem is polled every 100 ms
    And a fault of each subsystem in turn reaches the status, and so does its end

  @needs:tis-unit @req:TIS-05
  Scenario Outline: A subsystem whose answers are <flaw> is invalid
    Given "tis-unit" is in a train of 4 cars
    And some inputs are on, and every subsystem has data of its own
    Then each subsystem in turn is invalid while its answers are <flaw>

    Examples:
      | flaw      |
      | cut       |
      | corrupted |
      | replayed  |

  @needs:tis-unit @req:TIS-05
  Scenario: Two lost answers are no fault
    Given "tis-unit" is in a train of 4 cars
    And some inputs are on, and every subsystem has data of its own
    Then each subsystem in turn stays valid when 2 answers are lost

  @needs:tis-tpu @req:TIS-05
  Scenario: A trailer polls nothing
    Given "tis-tpu" is in a trailer, as car 5 of 6
    Then nothing comes on the subsystem lines for 2 s
    And the unit's status on the ring is right
