@needs:level-crossing
Feature: A level crossing controller in a line
  Approaching trains ask for it, and its permission lets the protecting signal clear.

  Background:
    Given the line "single-line", whatever the profile says of it
    And "level-crossing" works the crossing "Mill-Lane"

  Scenario: It closes for a train, and opens behind it
    Given a "railcar" train "A" stands at "Easton" facing down
    When the train "A" runs flat out to "main 2400 m"
    Then the signal "D1" shows stop for 3 s
    And the signal "D1" shows proceed within 12 s
    And the crossing "Mill-Lane" shows closed
    And the crossing "Mill-Lane" shows open within 75 s
    And the train "A" is at most 2958 m along "main"

  Scenario: A stalled car holds the train until it has gone
    Given a "railcar" train "A" stands at "Easton" facing down
    When a car stalls on the crossing "Mill-Lane"
    And the train "A" runs to "Midway"
    Then the signal "D1" shows stop for 15 s
    When the car has left the crossing "Mill-Lane"
    Then the signal "D1" shows proceed within 2 s
