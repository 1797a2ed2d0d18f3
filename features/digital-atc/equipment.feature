@needs:atc-on-board
Feature: Failures inside an on-board unit, and its recorder

  Background:
    Given the line "atc-trial", whatever the profile says of it
    And a "commuter" train "A" stands at "main 3020 m" facing up
    And "atc-on-board" supervises the train "A"

  @req:DATC-16 @req:DATC-18
  Scenario Outline: The train runs on without <part>, and the self-inspection finds it
    When the train "A" is under way at 30 km/h
    And the part <part> of the unit fails
    Then the self-inspection finds <part> within 1 s
    And the brakes stay off for 2 s
    When a transponder of the company 0 gives the train's own circuit, with 150 m to go
    Then "atc-on-board.to-go" is between 130 m and 150 m
    And ATC has not braked the train "A"

    Examples:
      | part          |
      | control-1     |
      | control-2     |
      | transponder-1 |
      | transponder-2 |
      | database-1    |
      | database-2    |

  @req:DATC-16
  Scenario Outline: Without either <pair>, it falls safe
    When the part <pair>-1 of the unit fails
    And the part <pair>-2 of the unit fails
    Then the emergency brake applies within 1 s, because of equipment

    Examples:
      | pair     |
      | control  |
      | database |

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
    And I wait 2 s
    Then that record holds a speed 30 km/h ± 1 km/h, and the failed parts 4

  @req:DATC-16
  Scenario: Without either transponder unit, it gets no fixes
    Given "atc-on-board.failed-part" is none
    When the part transponder-1 of the unit fails
    And the part transponder-2 of the unit fails
    And a transponder of the company 0 gives the train's own circuit, with 150 m to go
    Then the unit puts the train 0 m ± 1 m further on than it is

  @req:DATC-18
  Scenario: A record holds the state of the emergency brake
    When the latest record is noted
    Then that record holds a speed 0 km/h ± 1 km/h, and the failed parts 0
    And "atc-on-board.recalled-emergency" is false
    When the part database-1 of the unit fails
    And the part database-2 of the unit fails
    And I wait 1 s
    And the latest record is noted
    Then that record holds a speed 0 km/h ± 1 km/h, and the failed parts 48
    And "atc-on-board.recalled-emergency" is true
