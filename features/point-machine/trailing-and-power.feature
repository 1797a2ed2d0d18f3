@needs:point-machine
Feature: Trailing and loss of power
  After either, the machine claims no position that it has not proved again.

  @req:PM-07 @not:sci-point
  Scenario Outline: Trailed in <from>, the points stay undetected until they are reset
    Given the points are detected <from>
    When the points are trailed
    Then <from> detection is lost within "point-machine.trail-time"
    When the trailing wheel has passed
    Then no position is detected for 2 s
    When the points are called to <from>
    Then no position is detected for 2 s
    When the point machine is reset
    And the points are called to <to>
    Then the throw ends with <to> detected

    Examples:
      | from    | to      |
      | normal  | reverse |
      | reverse | normal  |

  @req:PM-07 @not:sci-point
  Scenario: A loss of power does not reset trailed points
    Given the points are detected normal
    When the points are trailed
    Then normal detection is lost within "point-machine.trail-time"
    When the trailing wheel has passed
    And "point-machine" loses power for 1 s
    And I wait until "point-machine.failed" is reported again
    Then no position is detected for 2 s
    When the point machine is reset
    And the points lock is lifted
    And the points are called to reverse
    Then the throw ends with reverse detected

  @req:PM-08
  Scenario Outline: After a loss of power in a throw to <to>, nothing moves until a new call
    Given the points are detected <from>
    When the points are called to <to>
    And the blades are in mid-throw
    And "point-machine" loses power for 1 s
    And I wait until "point-machine.failed" is reported again
    Then no position is detected for 2 s
    And the blades have not moved since the power returned
    When the points lock is lifted
    Then no position is detected for 1 s
    And the motor draws no current for 1 s
    When the points are called to <to>
    Then the throw ends with <to> detected

    Examples:
      | from    | to      |
      | normal  | reverse |
      | reverse | normal  |

  @req:PM-08 @not:sci-point
  Scenario: Without power the machine is silent, and it wakes locked
    Given the points are detected normal
    Then "point-machine.normal" is no longer reported once its device has lost power
    When "point-machine" gets its power back
    And I wait up to 5 s until "point-machine.normal" is true
    And the points lock is left as the machine woke with it
    And the points are called to reverse
    Then the points stay normal for 2 s
    When the points lock is lifted
    And the points are called to reverse
    Then the throw ends with reverse detected
