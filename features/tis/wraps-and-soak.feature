@soak
Feature: A unit's states last, and its counters wrap
  Each state is held for longer than a 16-bit count of milliseconds, while the invariants judge it.
  In that time the counters of polls and frames wrap, and so does the low byte of each heartbeat and record number.

  @needs:tis-unit @req:TIS-07
  Scenario: A healthy unit stays healthy, and a fault long after the last is backed up
    Given "tis-unit" is in a train of 3 cars
    And the unit has recorded two patterns of its inputs
    When subsystem 1 reports a fault
    Then the card gets a backup of the 20 records up to the fault
    When I set "tis-unit.input-48" to true
    And the master's order is 255
    Then "tis-unit" keeps its invariants for 66 s
    Given the unit has recorded two patterns of its inputs
    When the fault line goes on
    Then the card gets a backup of the 20 records up to the fault

  @needs:tis-unit @req:TIS-13
  Scenario Outline: It lasts when <first>, and <second>
    Given "tis-unit" is a slave in a train of 3 cars
    And some inputs are on, and every subsystem has data of its own
    And the master's order is 4660
    And I wait for "tis-unit.order-time"
    When <second>
    And <first>
    Then "tis-unit" keeps its invariants for 70 s
    When <end>
    Then "tis-unit" keeps its invariants for 2 s

    Examples:
      | first                                  | second                                                      | end                                       |
      | the unit's input-1 board is hung       | the unit's serial board is hung                             | the unit's serial board is working        |
      | subsystem 2 falls silent               | the master's commands to the unit are corrupted             | the master's commands to the unit are sound |
      | the unit's processor board is hung     | the fault line goes on                                      | the unit's processor board is working     |
      | the fault line goes on                 | the unit's transmitter sticks on for 200 % of its hold time | the fault line goes off                   |

  @needs:tis-tpu @req:TIS-07
  Scenario: The count of backups goes beyond one byte
    Given "tis-tpu" is in a train of 3 cars
    When a subsystem gives 260 new codes, "tis-tpu.backup-time" apart
    Then each new cause in the status gets its backup
