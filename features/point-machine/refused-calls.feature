@needs:point-machine
Feature: Calls that must move nothing
  Each scenario ends with a proper call, so that a machine which cannot move at all does not pass.

  @req:PM-06 @not:sci-point
  Scenario Outline: A call to <to> that stands while the lock is lifted moves nothing
    Given the points are detected <from>
    When the points lock is applied
    And the points are called to <to>
    Then the points stay <from> for 2 s
    When the points lock is lifted
    Then the points stay <from> for 2 s
    When the points are called to <to>
    Then the throw ends with <to> detected

    Examples:
      | from    | to      |
      | normal  | reverse |
      | reverse | normal  |

  @req:PM-06 @not:sci-point
  Scenario: A call made and withdrawn under the lock is not stored
    Given the points are detected normal
    When the points lock is applied
    And the points are called to reverse
    Then the points stay normal for 1 s
    When the call is withdrawn
    And the points lock is lifted
    Then the points stay normal for 2 s
    When the points are called to reverse
    Then the throw ends with reverse detected

  @req:PM-09 @not:sci-point
  Scenario Outline: Calls for both positions at once leave the points <from>
    Given the points are detected <from>
    When the points are called to both positions at once
    Then the points stay <from> for 2 s
    When the call to <from> is withdrawn
    Then the points stay <from> for 1 s
    When the points are called to <to>
    Then the throw ends with <to> detected

    Examples:
      | from    | to      |
      | normal  | reverse |
      | reverse | normal  |

  @req:PM-09
  Scenario Outline: A lost link leaves the points <from>
    Given the points are detected <from>
    When the link to the point machine is lost for 5 s
    Then the points stay <from> for 1 s
    When the points are called to <to>
    Then the throw ends with <to> detected

    Examples:
      | from    | to      |
      | normal  | reverse |
      | reverse | normal  |
