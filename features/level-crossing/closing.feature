@needs:level-crossing
Feature: Closing and opening a level crossing
  The road is warned and closed before any train may pass, and stays closed for all of them.

  @req:LX-01
  Scenario Outline: Asked from track <track>, it warns first and then lowers the barriers
    Given the crossing is open
    When a train on track <track> asks for the crossing
    Then the warning starts within "level-crossing.response-time"
    And the barriers start to fall after the warning time
    And the barriers are down within the barrier time

    Examples:
      | track |
      | A     |
      | B     |

  @req:LX-04
  Scenario Outline: With two trains, it stays closed after the one on track <first> has cleared
    Given passing is allowed for a train on track A alone
    When a train on track B asks for the crossing
    And the train on track <first> has cleared the crossing
    Then the crossing stays closed for 3 s
    When the train on track <last> has cleared the crossing
    Then the crossing opens

    Examples:
      | first | last |
      | A     | B    |
      | B     | A    |

  @req:LX-04
  Scenario Outline: <name> does not clear a train
    Given passing is allowed for a train on track A alone
    When <forgery>
    Then the crossing stays closed for 2 s
    When the train on track A has cleared the crossing
    Then the crossing opens

    Examples:
      | name               | forgery                                                              |
      | An inserted frame  | a frame that sets "level-crossing.close-a" to false is inserted      |
      | A stranger's frame | a stranger sends a frame that sets "level-crossing.close-a" to false |

  @req:LX-01
  Scenario: A train that asks while the barriers rise gets a new warning
    Given passing is allowed for a train on track A alone
    When the train on track A has cleared the crossing
    Then "level-crossing.state" becomes raising within "level-crossing.response-time"
    And "level-crossing.warning" is true
    When a train on track B asks for the crossing
    Then "level-crossing.state" becomes warning within "level-crossing.response-time"
    And passing goes on to be allowed
    And "level-crossing.barrier" is at most "level-crossing.down-angle"
