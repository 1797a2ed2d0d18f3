@needs:sci-point
Feature: A point on SCI-P
  The point-machine suite runs on it as well.

  Background:
    Given I set "sci-point.call-normal" to true
    And I wait until "sci-point.position" is right
    And I set "sci-point.call-normal" to false

  @req:SCI-03
  Scenario: It moves both ways, and has no end position between them
    When I set "sci-point.call-reverse" to true
    Then "sci-point.position" becomes none within "sci-point.reaction-time"
    And "sci-point.position" becomes left within "sci-point.throw-time"
    And "sci-point.reverse-gap" is below 4 mm
    When I set "sci-point.call-normal" to true
    Then "sci-point.position" becomes none within "sci-point.reaction-time"
    And "sci-point.position" becomes right within "sci-point.throw-time"
    And "sci-point.normal-gap" is below 4 mm

  @req:SCI-03
  Scenario: A movement that cannot end is reported as failed
    Given I set "sci-point.obstruction" to 4 mm
    When I set "sci-point.call-reverse" to true
    Then the movement is reported as failed at the cut-off time
    And "sci-point.position" stays none for 1 s

  @req:SCI-03
  Scenario: A movement that ends is not
    Given I set "sci-point.obstruction" to 2 mm
    When I set "sci-point.call-reverse" to true
    Then "sci-point.position" becomes left within "sci-point.throw-time"
    And "sci-point.failed" stays false for "sci-point.cut-off-time"

  @req:SCI-03
  Scenario: Trailing is reported until the next command
    When I set "sci-point.trail" to true
    Then "sci-point.position" becomes trailed within "sci-point.reaction-time"
    When I set "sci-point.trail" to false
    Then "sci-point.position" stays trailed for 2 s
    When I set "sci-point.call-reverse" to true
    Then "sci-point.position" becomes left within "sci-point.throw-time"

  @req:SCI-06
  Scenario Outline: Without the interlocking it stays <side>
    Given I set "sci-point.<call>" to true
    And I wait until "sci-point.position" is <side>
    When the link "sci-point" is cut
    Then "sci-point.current" stays at most "sci-point.rest-current" for 4 s
    When the link "sci-point" is restored
    And I wait until "sci-point.position" is <side>
    Then "sci-point.current" stays at most "sci-point.rest-current" for 1 s

    Examples:
      | side  | call         |
      | right | call-normal  |
      | left  | call-reverse |
