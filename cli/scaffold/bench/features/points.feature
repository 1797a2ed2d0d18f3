Feature: My first points
  "npx safeside steps" lists the steps, and "npx safeside run --suite point-machine" runs the shipped suite.

  Scenario: They throw in time
    Given "P1.normal" is true
    When I set "P1.lock" to false
    And I set "P1.call-reverse" to true
    Then "P1.normal" becomes false within 500 ms
    And "P1.reverse" becomes true between 2 s and 6 s
    And "P1.reverse" stays true for 1 s
    And the motor of "P1" is at rest
