Feature: The memory card
  A unit records its status every 100 ms. On each new fault it copies the last 20 records to the card.

  Background:
    Given "tis-unit" is in a train of 4 cars

  @needs:tis-unit @req:TIS-07
  Scenario: Each fault makes one backup, which outlasts the power
    Given the unit has recorded two patterns of its inputs
    And the card gets no further backup for 3 s
    And the unit has recorded two patterns of its inputs
    When the fault line goes on
    Then the card gets a backup of the 20 records up to the fault
    And the card gets no further backup for 3 s
    Given the unit has recorded two patterns of its inputs
    When subsystem 1 reports a fault
    Then the card gets a backup of the 20 records up to the fault
    Given the unit has recorded two patterns of its inputs
    When the fault line goes on
    Then the card gets a backup of the 20 records up to the fault
    Given "tis-unit" is in a train of 4 cars
    Then this scenario's backups are still on the card

  @needs:tis-unit @req:TIS-07
  Scenario Outline: It is a fault when <cause>
    Given the unit has recorded two patterns of its inputs
    When <cause>
    Then the card gets a backup of the 20 records up to the fault

    Examples:
      | cause                            |
      | the unit's input-1 board is dead |
      | the unit's serial board is hung  |
      | subsystem 2 reports a fault      |
      | subsystem 2 falls silent         |

  @needs:tis-unit @req:TIS-07
  Scenario: Waking is no fault
    Given the unit has recorded two patterns of its inputs
    And "tis-unit" is in a train of 4 cars
    Then the card gets no further backup for 3 s

  @needs:tis-unit @req:TIS-07
  Scenario: Faults close together are all backed up, and the oldest backups make room
    Given the unit has recorded two patterns of its inputs
    Then when the fault line goes on 4 times, 600 ms apart, the card gets as many backups
    And when the fault line goes on 12 times, 600 ms apart, the card gets as many backups
    Given the unit has recorded two patterns of its inputs
    When the fault line goes on
    Then the card gets a backup of the 20 records up to the fault

  @needs:tis-unit @req:TIS-07
  Scenario: The card has its full size
    Then the card can be read to its last byte, and no further

  @needs:tis-unit @req:TIS-07
  Scenario: A changed code is a new fault
    Given the unit has recorded two patterns of its inputs
    Then each of 2 codes in a row from one subsystem makes a backup

  @needs:tis-unit @req:TIS-07
  Scenario: A unit that wakes with a fault backs up nothing from before, and goes on counting
    Given the unit has recorded two patterns of its inputs
    When subsystem 2 reports a fault
    Then the card gets a backup of the 20 records up to the fault
    Given "tis-unit" is in a train of 4 cars
    Then the card gets a backup of the first record since power-up, and of nothing before it
    Given the unit has recorded two patterns of its inputs
    When the fault line goes on
    Then the card gets a backup of the 20 records up to the fault
    And this scenario's backups are still on the card

  @needs:tis-unit @req:TIS-07
  Scenario: Sixteen backups can wait, and more do no harm
    When a subsystem gives 40 new codes, 100 ms apart
    Then each new cause in the status gets its backup
    And "tis-unit" keeps its invariants for 3 s

  @needs:tis-unit @req:TIS-07
  Scenario: Causes that come and go together are each backed up
    When the inputs and the subsystems' answers keep changing for 8 s
    Then each new cause in the status gets its backup
    And "tis-unit" keeps its invariants for 1 s
