@needs:point-machine
Feature: Faults and calls in every state of the points
  Early and late in a throw, and twice with no reset between.

  @req:PM-05 @not:sci-point
  Scenario: Each of three obstructed throws is cut off, and a reset does not end the failure
    Given the points are detected reverse
    And a 20 mm gauge is in the open switch
    When the points are called to normal
    And the throw has been cut off
    And the points are called to normal
    Then "point-machine.failed" becomes false within "point-machine.release-time"
    When the throw has been cut off
    And the points are called to normal
    Then "point-machine.failed" becomes false within "point-machine.release-time"
    And the motor runs until the cut-off time, and no longer
    When the point machine is reset
    Then "point-machine.failed" stays true for 500 ms
    When the points are called to reverse
    Then the throw ends with reverse detected

  @req:PM-10
  Scenario Outline: A call back to <from> <when> in a throw returns the blades
    Given the points are detected <from>
    When the points are called to <to>
    And <moment>
    And the points are called to <from>
    Then the throw ends with <from> detected
    And the blades are closed and bolted in <from>

    Examples:
      | from    | to      | when  | moment                                   |
      | reverse | normal  | early | the points have left reverse             |
      | normal  | reverse | late  | the blades have nearly closed in reverse |

  @req:PM-05 @req:PM-10
  Scenario: A throw that is turned back on to a gauge has a new cut-off time
    Given the points are detected normal
    And a 20 mm gauge is in the open switch
    When the points are called to reverse
    And the blades are in mid-throw
    And the points are called to normal
    And I wait 300 ms
    And the points are called to reverse
    Then the throw is reported as failed at the cut-off time

  @req:PM-10
  Scenario Outline: A throw to <to> that is about to be cut off can still be called back
    Given the points are detected <from>
    And a 20 mm gauge is in the open switch
    When the points are called to <to>
    And I wait "point-machine.throw-time"
    And I wait 1 s
    And the points are called to <from>
    Then the throw ends with <from> detected

    Examples:
      | from    | to      |
      | normal  | reverse |
      | reverse | normal  |

  @req:PM-06 @not:sci-point
  Scenario: In a throw, a call back under the lock is refused
    Given the points are detected reverse
    When the points are called to normal
    And the points have left reverse
    And the points lock is applied
    And the points are called to reverse
    Then the throw ends with normal detected
    And the points stay normal for 1 s

  @req:PM-09 @not:sci-point
  Scenario: In a throw, a call back beside the call that stands is refused
    Given the points are detected normal
    When the points are called to reverse
    And the points have left normal
    And I set "point-machine.call-normal" to true
    Then the throw ends with reverse detected
    And the points stay reverse for 1 s

  @req:PM-06 @not:sci-point
  Scenario: A call that rises just before the lock is lifted moves nothing
    Given the points are detected reverse
    When the points lock is applied
    And I wait 200 ms
    And the points are called to normal
    And I wait 60 ms
    And the points lock is lifted
    Then the points stay reverse for 1 s

  @req:PM-09
  Scenario: A lost link does not stop a throw
    Given the points are detected reverse
    When the points are called to normal
    And the points have left reverse
    And the link "point-machine" is cut
    Then "point-machine.normal-gap" becomes below "point-machine.failing-gauge" within "point-machine.throw-time"
    When the link "point-machine" is restored

  @req:PM-07 @not:sci-point
  Scenario: A reset clears one trailing, and not the next
    Given the points are detected reverse
    When the points are trailed
    And I wait 500 ms
    And the trailing wheel has passed
    And the points are detected reverse
    And the points are trailed
    Then reverse detection is lost within "point-machine.trail-time"
    When the trailing wheel has passed
    And the points are called to normal
    Then no position is detected for 1 s
    And the motor draws no current for 1 s
    When "point-machine" loses power for 1 s
    And I wait until "point-machine.failed" is reported again
    Then no position is detected for 1 s

  @req:PM-07
  Scenario: Points that are forced open while they have no power wake undetected
    Given the points are detected normal
    When "point-machine" loses power
    And I wait 500 ms
    And the points are trailed
    And I wait 500 ms
    And "point-machine" gets its power back
    And I wait until "point-machine.failed" is reported again
    And I wait "point-machine.trail-time"
    Then no position is detected for 1 s

  @req:PM-07 @not:sci-point
  Scenario: A reset that stands does not clear a trailing
    Given the points are detected normal
    When I set "point-machine.reset" to true
    And I wait 300 ms
    And the points are trailed
    Then normal detection is lost within "point-machine.trail-time"
    When the trailing wheel has passed
    Then no position is detected for 2 s

  @req:PM-08
  Scenario: Points that lose their power at rest wake detected, do not move, and keep their gauge
    Given the points are detected normal
    When "point-machine" loses power for 1 s
    And I wait up to 5 s until "point-machine.normal" is true
    Then the points stay normal for 1 s
    When the points lock is lifted
    And a "point-machine.failing-gauge" gauge is in the open switch
    And the points are called to reverse
    And the points have left normal
    Then no position is detected for the rest of the throw
