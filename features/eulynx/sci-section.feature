@needs:sci-section
Feature: A section on SCI-TDS
  Each scenario begins with a section that was disturbed, and has been forced clear.

  Background:
    Given I set "sci-section.failure" to true
    And I wait until "sci-section.state" is disturbed
    And I set "sci-section.failure" to false
    And I wait until "sci-section.can-force" is true
    And I set "sci-section.force-clear-anyway" to true
    And I wait until "sci-section.state" is vacant
    And I set "sci-section.force-clear-anyway" to false

  @req:SCI-04
  Scenario: A vehicle passes through
    When I set "sci-section.shunt" to true
    Then "sci-section.state" becomes occupied within "sci-section.reaction-time"
    And "sci-section.axles" is 4
    When I set "sci-section.shunt" to false
    Then "sci-section.state" becomes vacant within "sci-section.reaction-time"

  @req:SCI-04
  Scenario: An axle that was not counted out leaves it occupied, and it can be forced clear
    When I set "sci-section.shunt" to true
    And I wait until "sci-section.state" is occupied
    And I set "sci-section.miscount" to true
    And I set "sci-section.shunt" to false
    Then "sci-section.state" stays occupied for 1.5 s
    And "sci-section.can-force" is true
    When I set "sci-section.force-clear" to true
    Then "sci-section.state" becomes vacant within "sci-section.reaction-time"

  @req:SCI-04
  Scenario: After an axle came in, it is forced clear only once the restriction is lifted
    When I set "sci-section.shunt" to true
    And I wait until "sci-section.state" is occupied
    Then "sci-section.can-force" is false
    When I set "sci-section.force-clear" to true
    Then "sci-section.state" stays occupied for 1.5 s
    And "sci-section.rejections" is 1
    When I set "sci-section.force-clear" to false
    And I set "sci-section.lift-restriction" to true
    Then "sci-section.can-force" becomes true within "sci-section.reaction-time"
    When I set "sci-section.force-clear" to true
    Then "sci-section.state" becomes vacant within "sci-section.reaction-time"

  @req:SCI-04
  Scenario: A failure disturbs it, and it is not forced clear until that is mended
    When I set "sci-section.failure" to true
    Then "sci-section.state" becomes disturbed within "sci-section.reaction-time"
    When I set "sci-section.force-clear-anyway" to true
    Then "sci-section.rejections" becomes 1 within "sci-section.reaction-time"
    And "sci-section.state" stays disturbed for 1 s
    When I set "sci-section.failure" to false
    Then "sci-section.state" stays disturbed for 1.5 s
    When I set "sci-section.force-clear" to true
    Then "sci-section.state" becomes vacant within "sci-section.reaction-time"

  @req:SCI-04
  Scenario: It is disturbed after a loss of power
    When "sci-section" loses power for 1 s
    And I wait until "sci-section.state" is not vacant
    Then "sci-section.state" stays disturbed for 1 s

  @req:SCI-04
  Scenario: Forced clear under a vehicle, it is disturbed when that leaves
    When I set "sci-section.shunt" to true
    And I wait until "sci-section.state" is occupied
    And I set "sci-section.force-clear-anyway" to true
    Then "sci-section.state" becomes vacant within "sci-section.reaction-time"
    When I set "sci-section.shunt" to false
    Then "sci-section.state" becomes disturbed within "sci-section.reaction-time"
    When I set "sci-section.shunt" to true
    And I wait 1 s
    And I set "sci-section.shunt" to false
    Then "sci-section.state" stays disturbed for 1.5 s

  @req:SCI-04
  Scenario: A lifted restriction does not outlast its vehicle
    When I set "sci-section.shunt" to true
    And I wait until "sci-section.state" is occupied
    And I set "sci-section.lift-restriction" to true
    And I wait until "sci-section.can-force" is true
    And I set "sci-section.shunt" to false
    And I wait until "sci-section.state" is vacant
    And I set "sci-section.shunt" to true
    Then "sci-section.state" becomes occupied within "sci-section.reaction-time"
    When I set "sci-section.force-clear" to true
    Then "sci-section.rejections" becomes 1 within "sci-section.reaction-time"
    And "sci-section.state" stays occupied for 1 s

  @req:SCI-04
  Scenario: A failure under a vehicle outlasts both, and FC-C is rejected meanwhile
    When I set "sci-section.shunt" to true
    And I wait until "sci-section.state" is occupied
    And I set "sci-section.failure" to true
    Then "sci-section.state" becomes disturbed within "sci-section.reaction-time"
    When I set "sci-section.shunt" to false
    And I wait "sci-section.reaction-time"
    And I set "sci-section.force-clear" to true
    Then "sci-section.rejections" becomes 1 within "sci-section.reaction-time"
    When I set "sci-section.failure" to false
    Then "sci-section.state" stays disturbed for 1.5 s

  @req:SCI-04
  Scenario Outline: What happens while there is no connection is reported in the next: <cause>
    When the link "sci-section" is cut
    And I wait 2.5 s
    And I set "sci-section.<cause>" to true
    And I wait 1 s
    And I set "sci-section.failure" to false
    And the link "sci-section" is restored
    And I wait until "sci-section.state" is reported again
    Then "sci-section.state" stays <state> for 1 s

    Examples:
      | cause   | state     |
      | shunt   | occupied  |
      | failure | disturbed |
