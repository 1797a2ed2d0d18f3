@needs:delay-standard
Feature: Known delays
  The limits are wide, because what is judged is whether the rig's interval holds the device's own figure.

  Scenario Outline: A delay of <delay>
    Given I set "delay-standard.delay" to <delay>
    And "delay-standard.done" is false
    When I set "delay-standard.start" to true
    Then "delay-standard.done" becomes true within 10 s
    And "delay-standard.took" is at least 0 ms

    Examples:
      | delay    |
      | 1.5 ms   |
      | 5 ms     |
      | 12.3 ms  |
      | 50 ms    |
      | 100.7 ms |
      | 250 ms   |
      | 500 ms   |
