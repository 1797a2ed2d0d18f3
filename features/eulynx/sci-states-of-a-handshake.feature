@needs:sci-point
Feature: The SCI handshake in every state of a point

  @req:SCI-02 @req:SCI-03
  Scenario: Nothing but a proper command ends the trailed state
    Given the element has a command that it could obey
    And I wait 1 s
    When I set "sci-point.trail" to true
    And I wait 1 s
    And I set "sci-point.trail" to false
    And the rig sends that command "with an unknown code"
    Then the element does not obey
    When the rig connects anew, with "a handshake and then a close"
    And the rig sends that command "as it should be"
    Then the element does not obey
    When the rig sends that command "as it should be"
    Then the element obeys

  @req:SCI-02
  Scenario: What must move nothing does not from the other side either
    Given the element has a command that it could obey
    When the rig sends that command "as it should be"
    Then the element obeys
    Given the element has a command that it could obey
    When the rig sends that command "with an unknown code"
    Then the element does not obey
    When the rig sends that command "a byte too short"
    Then the element does not obey
    When the rig connects anew, with "a handshake and then a close"
    And the rig sends that command "as it should be"
    Then the element does not obey

  @req:SCI-01 @req:SCI-03
  Scenario: A handshake in mid-movement has no end position, and the end is reported
    Given the element has a command that it could obey
    When the rig sends that command "as it should be"
    And I wait until "sci-point.bolted" is false
    And the rig closes the handshake
    And the rig connects anew, with "a whole handshake"
    Then the handshake was in order, with the whole status in it
    And the element obeys

  @req:SCI-01 @req:SCI-06
  Scenario: Outside a handshake a movement goes on, and nothing is reported
    Given the element has a command that it could obey
    When the rig sends that command "as it should be"
    And I wait until "sci-point.bolted" is false
    And the rig closes the handshake
    Then "sci-point.bolted" becomes true within "sci-point.throw-time"
    Given the element has a command that it could obey
    And I set "sci-point.obstruction" to 20 mm
    When the rig sends that command "as it should be"
    And I wait until "sci-point.bolted" is false
    And the rig connects anew, with "only a version check"
    And I wait "sci-point.cut-off-time"
    Then "sci-point" keeps its invariants for 1.5 s
