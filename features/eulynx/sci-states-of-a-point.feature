@needs:point-machine @not:point-machine
Feature: Faults and commands in every state of a point on SCI-P
  On each side, early and late in a movement, and twice. The invariants judge what it reports on the way.
  The tags choose an SCI point, and let the point machine's steps work it.

  @req:SCI-03
  Scenario Outline: Trailed twice in <from>, it says so each time until a command to <to>
    Given the points are detected <from>
    When the points are trailed
    Then <from> detection is lost within "point-machine.trail-time"
    And "point-machine.position" becomes trailed within "point-machine.reaction-time"
    When I wait 500 ms
    And the trailing wheel has passed
    Then "point-machine.position" stays trailed for 1 s
    When the points are called to <to>
    Then <to> is detected within the throw time
    And the points stay <to> for 1 s
    When the points are trailed
    Then <to> detection is lost within "point-machine.trail-time"
    And "point-machine.position" becomes trailed within "point-machine.reaction-time"
    When the trailing wheel has passed
    Then "point-machine.position" stays trailed for 1 s

    Examples:
      | from    | to      |
      | normal  | normal  |
      | reverse | reverse |
      | reverse | normal  |

  @req:SCI-03
  Scenario: A command gives no end position while the wheel still holds the blade
    Given the points are detected normal
    When the points are trailed
    And I wait until "point-machine.position" is trailed
    And the points are called to normal
    Then no position is detected for 1.5 s

  @req:SCI-03
  Scenario: Trailing is reported after a loss of the link, and of power
    Given the points are detected reverse
    When the points are trailed
    And I wait until "point-machine.position" is trailed
    And I wait 500 ms
    And the trailing wheel has passed
    And the link to the point machine is lost for 3 s
    Then "point-machine.position" stays trailed for 1 s
    When "point-machine" loses power for 1 s
    And I wait until "point-machine.position" is reported again
    Then "point-machine.position" stays trailed for 1 s

  @req:SCI-03
  Scenario: A wheel that passes while there is no connection is reported in the next
    Given the points are detected normal
    When the link "point-machine" is cut
    And I wait 2.5 s
    And the points are trailed
    And I wait 600 ms
    And the trailing wheel has passed
    And the link "point-machine" is restored
    And I wait until "point-machine.position" is reported again
    Then "point-machine.position" stays trailed for 1 s

  @req:SCI-03
  Scenario Outline: A command to <to> that is repeated in mid-movement changes nothing
    Given the points are detected <from>
    When the points are called to <to>
    And the blades are in mid-throw
    And the points are called to <to>
    Then <to> is detected within the throw time
    When the points are called to <to>
    Then the points stay <to> for 1 s

    Examples:
      | from    | to      |
      | normal  | reverse |
      | reverse | normal  |

  @req:SCI-03
  Scenario: Commands that were lost are obeyed in their order
    Given the points are detected reverse
    When the next frame to "point-machine" is deleted
    And the points are called to normal
    And the points are called to reverse
    And I wait "point-machine.throw-time"
    And the link "point-machine" is restored
    Then the points stay reverse for 1 s

  @req:SCI-03
  Scenario: After a failed movement it goes back, and the next failure is reported too
    Given the points are detected normal
    And a 20 mm gauge is in the open switch
    When the points are called to reverse
    And the throw has been cut off
    And the points are called to normal
    Then normal is detected within the throw time
    When the points are called to reverse
    Then the throw is reported as failed at the cut-off time
    When the gauge is taken out
    And the link to the point machine is lost for 2 s
    And "point-machine" loses power for 1 s
    And I wait until "point-machine.position" is reported again
    Then "point-machine.position" stays none for 1 s

  @req:SCI-06
  Scenario: An obstructed movement is cut off without the interlocking too, and is not taken up again
    Given the points are detected reverse
    And a 20 mm gauge is in the open switch
    When the points are called to normal
    And the points have left reverse
    And the link "point-machine" is cut
    And I wait "point-machine.cut-off-time"
    And I wait "point-machine.cut-off-window"
    Then the motor draws no current for 500 ms
    When the gauge is taken out
    And the link "point-machine" is restored
    And I wait until "point-machine.position" is reported again
    Then "point-machine.position" stays none for 1 s

  @req:SCI-06
  Scenario: A movement that ends without the interlocking is reported in the next handshake
    Given the points are detected normal
    When the points are called to reverse
    And the points have left normal
    And the link "point-machine" is cut
    And I wait "point-machine.throw-time"
    And the link "point-machine" is restored
    And I wait until "point-machine.position" is reported again
    Then the points stay reverse for 1 s

  @req:SCI-06
  Scenario: It wakes on the left where it lay, and without an end position where it had just begun or nearly arrived
    Given the points are detected reverse
    When "point-machine" loses power for 1 s
    And I wait until "point-machine.position" is reported again
    Then the points stay reverse for 1 s
    When the points are called to normal
    And I wait until "point-machine.bolted" is false
    And "point-machine" loses power for 1 s
    And I wait until "point-machine.position" is reported again
    Then "point-machine" keeps its invariants for 1 s
    When the points are called to normal
    And the blades have nearly closed in normal
    And "point-machine" loses power for 1 s
    And I wait until "point-machine.position" is reported again
    Then "point-machine" keeps its invariants for 2 s
