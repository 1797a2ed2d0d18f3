@needs:track-circuit
Feature: A track-circuit receiver in a line
  The trains shunt its rails, and its output is all that the interlocking knows of that block.

  Background:
    Given the line "single-line", whatever the profile says of it
    And "track-circuit" works the block "W1T"

  Scenario: A passing train puts the signal back, and the route is released behind it
    Given the ballast of the line is wet
    And the route "U2-main" is set
    And a "railcar" train "A" passes "main 1550 m" heading up at 80 km/h
    When the train "A" runs to "Midway"
    And the train "A" has reached the block "W1T"
    Then the signal "U2" shows stop within 1 s
    And the block "W1T" shows occupied for 8 s
    And the route "U2-main" shows free within 8 s

  Scenario: A train with a poor shunt still locks the points
    Given the rails of the block "W1T" have a film of 0.4 ohm
    And a "railcar" train "A" stands at "main 1740 m" facing up
    Then the block "W1T" shows occupied within 1 s
    And the block "W1T" shows occupied for 3 s
    And the points "W1" cannot be called to reverse
    And the route "U2-main" cannot be set
