@needs:atc-on-board
Feature: Failures inside an on-board unit, and its recorder

  Background:
    Given the site of "atc-on-board"
    And the train "A" stands 190 m before the end of a circuit, on open line
    And "atc-on-board" supervises the train "A"

  @req:DATC-16 @req:DATC-18
  Scenario Outline: The train runs on without <part>, and the self-inspection finds it
    When the train "A" is under way at 30 km/h
    And I wait 1 s
    And the part <part> of the unit fails
    Then the self-inspection finds <part> within "atc-on-board.reaction-time"
    And the brakes stay off for 2 s
    When a transponder gives the circuit 0 ahead, 20 m from its start
    And the latest record is noted
    Then that record holds the speed and the brakes of its time, and the failed parts <bits>
    And ATC has not braked the train "A"

    Examples:
      | part          | bits |
      | control-1     | 1    |
      | control-2     | 2    |
      | transponder-1 | 4    |
      | transponder-2 | 8    |
      | database-1    | 16   |
      | database-2    | 32   |

  @req:DATC-16 @req:DATC-18
  Scenario: One of each pair fails and is repaired under the brake, and then the other fails
    When the train "A" is under way at 50 km/h
    And the stopping point is 0 circuits ahead
    And ATC applies the brake
    And I wait 2 s
    And the part control-1 of the unit fails
    And the part database-2 of the unit fails
    And the part transponder-1 of the unit fails
    Then "atc-on-board.notch" stays at least 1 for 2 s
    When the latest record is noted
    Then that record holds the speed and the brakes of its time, and the failed parts 37
    When the part control-1 of the unit is repaired
    And the part database-2 of the unit is repaired
    And the part transponder-1 of the unit is repaired
    And I wait 2 s
    And the part control-2 of the unit fails
    And the part database-1 of the unit fails
    And the part transponder-2 of the unit fails
    Then the brake is applied once, and keeps the speed 0 km/h ± "atc-on-board.pattern-tolerance" from the pattern

  @req:DATC-16 @req:DATC-18
  Scenario: A unit that wakes with failed parts finds them, and works
    When the part control-1 of the unit fails
    And the part database-1 of the unit fails
    And "atc-on-board" loses power for 500 ms
    And I wait until "atc-on-board.emergency" is reported again
    Then the emergency brake comes off
    And "atc-on-board" keeps its invariants for 4 s

  @req:DATC-16
  Scenario Outline: Without either <pair>, it falls safe
    When the part <pair>-<first> of the unit fails
    And I wait "atc-on-board.reaction-time"
    And the part <pair>-<second> of the unit fails
    Then the emergency brake applies within "atc-on-board.reaction-time", because of equipment
    When "atc-on-board" loses power for 500 ms
    And I wait "atc-on-board.start-time"
    Then "atc-on-board.emergency" stays true for 2 s

    Examples:
      | pair     | first | second |
      | control  | 1     | 2      |
      | database | 2     | 1      |

  @req:DATC-18
  Scenario: The recorder keeps its period
    Then the recorder stores a record every 300 ms

  @req:DATC-18
  Scenario: A record outlasts a loss of power
    When the train "A" is under way at 30 km/h
    And the part transponder-1 of the unit fails
    And I wait 1 s
    And the latest record is noted
    And "atc-on-board" loses power for 1 s
    And I wait "atc-on-board.start-time"
    Then that record holds a speed 30 km/h ± 1 km/h, and the failed parts 4
    And a record that is yet to be stored cannot be recalled

  @req:DATC-18
  Scenario: A record outlasts a load
    When I wait 1 s
    And the latest record is noted
    And the new side of board 2 is loaded again, "empty"
    Then that record holds the speed and the brakes of its time, and the failed parts 0

  @req:DATC-16
  Scenario: Without either transponder unit, it gets no fixes
    Given "atc-on-board.failed-part" is none
    When the part transponder-1 of the unit fails
    And the part transponder-2 of the unit fails
    And I wait "atc-on-board.reaction-time"
    And a transponder gives the circuit 0 ahead, 0 m from its start
    Then the unit puts the train 0 m ± "atc-on-board.fix-tolerance" further on than it is
    And the brakes stay off for 1 s

  @req:DATC-18
  Scenario: A record holds the state of the emergency brake
    When the latest record is noted
    Then that record holds a speed 0 km/h ± 1 km/h, and the failed parts 0
    And "atc-on-board.recalled-emergency" is false
    When the part database-1 of the unit fails
    And the part database-2 of the unit fails
    And I wait "atc-on-board.reaction-time"
    And the latest record is noted
    Then that record holds a speed 0 km/h ± 1 km/h, and the failed parts 48
    And "atc-on-board.recalled-emergency" is true
