@needs:sci-section @needs:sci-signal
Feature: SCI elements in a line
  A section and a signal take their places as any other device does.

  Scenario: The signal falls to stop when a train enters its block
    Given the line "single-line", whatever the profile says of it
    And "sci-section" works the block "W1T"
    And "sci-signal" works the signal "U2"
    And a "railcar" train "A" stands at "main 1600 m" facing up
    When the train "A" runs to "Midway"
    Then the signal "U2" shows proceed within 10 s
    When the train "A" has reached the block "W1T"
    Then the block "W1T" shows occupied within 1 s
    And the signal "U2" shows stop within 1 s
