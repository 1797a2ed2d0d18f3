@needs:tis-unit
Feature: Every fault in every state
  The inputs and the subsystems' answers keep changing, and the invariants judge each status, poll and backup.

  Background:
    Given "tis-unit" is a slave in a train of 4 cars
    And some inputs are on, and every subsystem has data of its own
    And the master's order is 43981

  @req:TIS-13
  Scenario Outline: The <board> board is <first>, and after its mending <second>
    Given the master commands only the unit, in every period
    When the unit's <board> board is <first>
    And the inputs and the subsystems' answers keep changing for 3 s
    And the master's order is 291
    And the unit's <board> board is working
    And the inputs and the subsystems' answers keep changing for 1.5 s
    And the unit's <board> board is <second>
    And the inputs and the subsystems' answers keep changing for 1 s
    And the unit's <board> board is <first>
    And the inputs and the subsystems' answers keep changing for 1 s
    And the unit's <board> board is working
    And the inputs and the subsystems' answers keep changing for 1 s
    Then "tis-unit" keeps its invariants for 1 s
    And the unit's status on the ring is right

    Examples:
      | board         | first | second |
      | processor     | hung  | dead   |
      | processor     | dead  | hung   |
      | communication | hung  | dead   |
      | communication | dead  | hung   |
      | serial        | hung  | dead   |
      | serial        | dead  | hung   |
      | input-1       | hung  | dead   |
      | input-1       | dead  | hung   |

  @req:TIS-13
  Scenario Outline: The unit wakes with its <board> board <state>, and the <other> board then fails too
    Given the master commands only the unit, in every period
    When the unit's <board> board is <state>
    And "tis-unit" loses power for 200 ms
    And I wait for "tis-unit.start-time"
    And the inputs and the subsystems' answers keep changing for 1 s
    And the unit's <other> board is <state>
    And the inputs and the subsystems' answers keep changing for 1 s
    And the unit's <board> board is working
    And the inputs and the subsystems' answers keep changing for 1 s
    And the unit's <other> board is working
    Then "tis-unit" keeps its invariants for 1.5 s
    And the unit's status on the ring is right

    Examples:
      | board         | state | other         |
      | processor     | hung  | input-1       |
      | communication | dead  | serial        |
      | serial        | dead  | input-1       |
      | serial        | hung  | processor     |
      | input-1       | hung  | serial        |
      | input-1       | dead  | communication |

  @req:TIS-05
  Scenario Outline: <share> of the answers of subsystem <number> are <flaw>, twice over
    When <share> of the answers of subsystem <number> are <flaw>
    And the inputs and the subsystems' answers keep changing for 3 s
    And subsystem <number> answers soundly again
    And the inputs and the subsystems' answers keep changing for 1 s
    And <share> of the answers of subsystem <number> are <flaw>
    And the inputs and the subsystems' answers keep changing for 2 s
    And subsystem <number> answers soundly again
    Then "tis-unit" keeps its invariants for 1 s
    And the unit's status on the ring is right

    Examples:
      | number | share | flaw        |
      | 1      | 100 % | lost        |
      | 2      | 100 % | corrupted   |
      | 1      | 50 %  | corrupted   |
      | 2      | 40 %  | lost        |
      | 1      | 100 % | out of turn |
      | 2      | 40 %  | out of turn |

  @req:TIS-05
  Scenario: A counter may be three ahead, but not four
    When only one in 3 of the answers of subsystem 1 arrives
    And only one in 4 of the answers of subsystem 2 arrives
    And I wait 2.5 s
    And subsystem 1 answers soundly again
    And I wait for "tis-unit.invalid-time"
    And only one in 4 of the answers of subsystem 1 arrives
    Then "tis-unit" keeps its invariants for 2.5 s

  @req:TIS-05
  Scenario: The unit wakes with a subsystem that is silent
    When 100 % of the answers of subsystem 2 are lost
    And "tis-unit" loses power for 200 ms
    And I wait for "tis-unit.start-time"
    And the inputs and the subsystems' answers keep changing for 1 s
    And subsystem 2 answers soundly again
    Then "tis-unit" keeps its invariants for 1 s
    And the unit's status on the ring is right

  @req:TIS-05
  Scenario: Lost answers do not add up
    Then each subsystem in turn stays valid when 2 answers are lost
    And each subsystem in turn stays valid when 1 answers are lost
    And each subsystem in turn stays valid when 2 answers are lost

  @req:TIS-02
  Scenario: An order is forgotten each time that the commands stop, and does not outlast the power
    When I wait for "tis-unit.order-time"
    And the master's commands to the unit are corrupted
    Then every subsystem gets the order 0 within "tis-unit.forget-time"
    When the master's commands to the unit are sound
    Then every subsystem gets the order 43981 within "tis-unit.order-time"
    When the master's commands to the unit are corrupted
    Then every subsystem gets the order 0 within "tis-unit.forget-time"
    When the master's commands to the unit are sound
    Then every subsystem gets the order 43981 within "tis-unit.order-time"
    When the master's commands to the unit are corrupted
    And "tis-unit" loses power for 200 ms
    Then "tis-unit" keeps its invariants for 3 s

  @req:TIS-09
  Scenario: Short holds of the ring do not add up, and each long one forces the bypass until the next power-up
    When the unit's transmitter sticks on for 60 % of its hold time
    And the unit's transmitter sticks on for 60 % of its hold time
    And the unit's transmitter sticks on for 60 % of its hold time
    Then the unit's status on the ring is right
    When the unit's transmitter sticks on for 140 % of its hold time
    And the unit's communication board is dead
    And I wait for "tis-unit.invalid-time"
    And the unit's communication board is working
    And the unit's transmitter sticks on for 60 % of its hold time
    Then the unit only passes frames on for 2 cycles
    When "tis-unit" loses power for 200 ms
    And I wait for "tis-unit.start-time"
    Then the unit's status on the ring is right
    And when the unit's transmitter sticks on, it holds the ring for its hold time
    And the unit only passes frames on for 1 cycles

  @req:TIS-09
  Scenario Outline: The fault detector works while the <board> board is hung
    When the unit's <board> board is hung
    And I wait for "tis-unit.invalid-time"
    Then when the unit's transmitter sticks on, it holds the ring for its hold time
    When the unit's <board> board is working
    And I set "tis-unit.jam" to false
    Then the unit only passes frames on for 2 cycles

    Examples:
      | board         |
      | processor     |
      | communication |
