@needs:point-machine
Feature: A point machine in a line
  The interlocking believes the machine's detection, and the trains meet its real blades.

  Background:
    Given the points are detected normal
    And the line "junction", whatever the profile says of it
    And "point-machine" works the points "W1"

  Scenario: The signal clears only once the points are detected, and a train takes the branch
    Given a "railcar" train "A" stands at "Junction" facing up
    When the train "A" runs to "branch 250 m"
    Then the signal "E3" shows stop
    And the points "W1" show reverse within "point-machine.cut-off-time"
    And the signal "E3" shows proceed
    And the points "W1" cannot be called to normal
    And the train "A" arrives within 80 s

  Scenario: Obstructed points hold the signal at stop
    Given a 20 mm gauge is in the open switch
    And a "railcar" train "A" stands at "Junction" facing up
    When the train "A" runs to "Harbour"
    Then the train "A" stops between 0 m and 10 m before "E3"
    And the signal "E3" shows stop for 3 s
    And the points "W1" show undetected

  Scenario: The points are thrown one way, and then back
    When the route "to-branch" is set
    Then the points "W1" show reverse within 20 s
    When the route "to-branch" is cancelled
    And I wait 10 s
    And the route "to-main" is set
    Then the points "W1" show normal within 20 s
