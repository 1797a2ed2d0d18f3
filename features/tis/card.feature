Feature: The memory card
  A unit records its status every 100 ms. On each new fault it copies the last 20 records to the card.

  Background:
    Given "tis-unit" is in a train of 32 cars

  @needs:tis-unit @req:TIS-07
  Scenario: Each fault makes one backup, which outlasts the power
    Given the unit has recorded two patterns of its inputs
    And the card gets no further backup for 3 s
    And the unit has recorded two patterns of its inputs
    When the fault line goes on
    Then the card gets a backup of the 20 records up to the fault
    And the card gets no further backup for 3 s
    Given the unit has recorded two patterns of its inputs
    When the unit's first subsystem reports a fault
    Then the card gets a backup of the 20 records up to the fault
    Given the unit has recorded two patterns of its inputs
    When the fault line goes on
    Then the card gets a backup of the 20 records up to the fault
    Given "tis-unit" is in a train of 32 cars
    Then this scenario's backups are still on the card

  @needs:tis-unit @req:TIS-07
  Scenario: A dead board is a fault too
    Given the unit has recorded two patterns of its inputs
    When the unit's input-1 board is dead
    Then the card gets a backup of the 20 records up to the fault
