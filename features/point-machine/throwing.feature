@needs:point-machine
Feature: Throwing the points
  The machine moves the blades when it is called, and its detection tells the truth on the way.

  @req:PM-01
  Scenario Outline: Called to <to>, it detects <to> within the throw time
    Given the points are detected <from>
    When the points are called to <to>
    Then <to> is detected within the throw time
    And the points stay <to> for 1 s

    Examples:
      | from    | to      |
      | normal  | reverse |
      | reverse | normal  |

  @req:PM-01
  Scenario Outline: When it detects <to>, the blades are closed and bolted
    Given the points are detected <from>
    When the points are called to <to>
    Then <to> is detected within the throw time
    And the blades are closed and bolted in <to>

    Examples:
      | from    | to      |
      | normal  | reverse |
      | reverse | normal  |

  @req:PM-02
  Scenario Outline: Detection of <from> is lost within 500 ms of a call
    Given the points are detected <from>
    When the points are called to <to>
    Then <from> detection is lost within "point-machine.release-time"
    And the throw ends with <to> detected

    Examples:
      | from    | to      |
      | normal  | reverse |
      | reverse | normal  |

  @req:PM-03
  Scenario: Normal and reverse are never detected together
    Given the points are detected normal
    And normal and reverse are never detected together
    When the points are called to reverse
    Then the throw ends with reverse detected
    And the points stay reverse for 1 s
    When the points are called to normal
    Then the throw ends with normal detected
    And the points stay normal for 1 s

  @req:PM-10
  Scenario Outline: A call back in mid-throw returns the blades to <from>
    Given the points are detected <from>
    When the points are called to <to>
    And the blades are in mid-throw
    And the points are called to <from>
    Then the throw ends with <from> detected
    And <to> has not been detected since the call
    And the blades are closed and bolted in <from>

    Examples:
      | from    | to      |
      | normal  | reverse |
      | reverse | normal  |

  @req:PM-11
  Scenario Outline: The motor current keeps to its limits in a throw to <to>
    Given the points are detected <from>
    And the motor draws no current for 1 s
    When the points are called to <to>
    Then the throw ends with <to> detected
    And the motor has run within its limit since the inrush
    And the motor draws no current for 1 s

    Examples:
      | from    | to      |
      | normal  | reverse |
      | reverse | normal  |

  @req:PM-01 @not:sci-point
  Scenario Outline: A throw goes on when <event>
    Given the points are detected normal
    When the points are called to reverse
    And the points have left normal
    And <event>
    Then the throw ends with reverse detected

    Examples:
      | event                      |
      | the call is withdrawn      |
      | the points lock is applied |

  @req:PM-01
  Scenario: A call to where the points are moves nothing
    Given the points are detected reverse
    When the points are called to reverse
    Then the points stay reverse for 1 s
