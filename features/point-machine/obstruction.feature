@needs:point-machine
Feature: Obstructed points
  A blade that cannot close is never detected, and the machine gives up in good order.

  @req:PM-04
  Scenario Outline: With a <gauge> gauge in the switch, <to> is not detected
    Given the points are detected <from>
    And a <thickness> gauge is in the open switch
    When the points are called to <to>
    And the points have left <from>
    Then no position is detected for the rest of the throw
    When the gauge is taken out
    And the points are called to <to>
    Then the throw ends with <to> detected

    Examples:
      | from    | to      | gauge | thickness                     |
      | normal  | reverse | 4 mm  | "point-machine.failing-gauge" |
      | reverse | normal  | 4 mm  | "point-machine.failing-gauge" |
      | normal  | reverse | 10 mm | 10 mm                         |

  @req:PM-04
  Scenario Outline: With a 2 mm gauge in the switch, <to> is still detected
    Given the points are detected <from>
    And a "point-machine.locking-gauge" gauge is in the open switch
    When the points are called to <to>
    Then the throw ends with <to> detected

    Examples:
      | from    | to      |
      | normal  | reverse |
      | reverse | normal  |

  @req:PM-05
  Scenario Outline: A throw to <to> that cannot finish is cut off and reported
    Given the points are detected <from>
    And a 20 mm gauge is in the open switch
    When the points are called to <to>
    Then the throw is reported as failed at the cut-off time
    And the motor runs until the cut-off time, and no longer

    Examples:
      | from    | to      |
      | normal  | reverse |
      | reverse | normal  |

  @req:PM-05
  Scenario: A throw that finishes is not reported as failed
    Given the points are detected normal
    When the points are called to reverse
    Then the throw ends with reverse detected
    And no failure is reported until after the cut-off time

  @req:PM-11
  Scenario: The motor current keeps to its limits against an obstruction
    Given the points are detected normal
    And a 20 mm gauge is in the open switch
    When the points are called to reverse
    And the throw has been cut off
    Then the motor has run within its limit since the inrush
    And the motor draws no current for 1 s

  @req:PM-05 @not:sci-point
  Scenario Outline: A failure is reported until <end>
    Given the points are detected normal
    And a 20 mm gauge is in the open switch
    When the points are called to reverse
    And the throw has been cut off
    Then "point-machine.failed" stays true for 1 s
    When <end>
    And I wait "point-machine.release-time"
    Then "point-machine.failed" stays false for 1 s

    Examples:
      | end                                   |
      | the points are called to normal       |
      | the point machine loses power for 1 s |
