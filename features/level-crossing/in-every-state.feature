@needs:level-crossing
Feature: Faults and trains in every state of a level crossing
  On each track, at each stage of closing and opening, and twice with no restart between.

  @req:LX-03
  Scenario Outline: For <trains>, permission ends each time that <hindrance>
    Given passing is allowed for a train on track B alone
    When I set "level-crossing.close-a" to <both>
    And <hindrance>
    Then permission to pass ends within "level-crossing.response-time"
    And passing is not allowed for 1 s
    When the crossing is put right
    Then passing goes on to be allowed
    When <hindrance>
    Then permission to pass ends within "level-crossing.response-time"
    And passing is not allowed for 1 s

    Examples:
      | trains     | both  | hindrance                      |
      | track B    | false | an obstacle is on the crossing |
      | track B    | false | the barrier proof is lost      |
      | two trains | true  | an obstacle is on the crossing |
      | two trains | true  | the barrier proof is lost      |

  @req:LX-02
  Scenario Outline: For track <track>, passing is not allowed if <hindrance> in the state <state>
    Given the crossing is open
    When a train on track <track> asks for the crossing
    And I wait until "level-crossing.state" is <state>
    And <hindrance>
    And the barriers have come down
    Then passing is not allowed for 3 s
    When the crossing is put right
    Then passing goes on to be allowed

    Examples:
      | track | state    | hindrance                      |
      | B     | warning  | an obstacle is on the crossing |
      | A     | lowering | an obstacle is on the crossing |
      | B     | lowering | the barrier proof is lost      |

  @req:LX-04
  Scenario Outline: A second train that comes in the state <state> keeps it closed behind the first
    Given the crossing is open
    When a train on track <first> asks for the crossing
    And I wait until "level-crossing.state" is <state>
    And a train on track <second> asks for the crossing
    And I wait 300 ms
    And the train on track <first> has cleared the crossing
    Then passing goes on to be allowed
    And the crossing stays closed for 1 s

    Examples:
      | state    | first | second |
      | warning  | A     | B      |
      | lowering | B     | A      |

  @req:LX-04
  Scenario Outline: After a train on track <first>, one on track <second> that clears first leaves it closed
    Given the crossing is open
    And passing is allowed for a train on track <first> alone
    When a train on track <second> asks for the crossing
    And I wait 1 s
    And the train on track <second> has cleared the crossing
    Then the crossing stays closed for 2 s

    Examples:
      | first | second |
      | A     | B      |
      | B     | A      |

  @req:LX-03
  Scenario Outline: If <second> while <first>, the end of the first alone allows nothing
    Given passing is allowed for a train on track A alone
    When <first>
    And I wait 1 s
    And <second>
    And I wait 1 s
    And I set "level-crossing.<mended>" to false
    Then passing is not allowed for 3 s

    Examples:
      | first                          | second                         | mended    |
      | an obstacle is on the crossing | the barrier proof is lost      | obstacle  |
      | the barrier proof is lost      | an obstacle is on the crossing | proof-cut |

  @req:LX-01
  Scenario Outline: A request that is withdrawn in the state <state> leaves the next train its whole warning
    Given the crossing is open
    When a train on track <track> asks for the crossing
    And I wait until "level-crossing.state" is <state>
    And I wait <time>
    And the train on track <track> has cleared the crossing
    Then the crossing opens
    When I wait 500 ms
    And a train on track <track> asks for the crossing
    Then the warning starts within "level-crossing.response-time"
    And the barriers start to fall after the warning time

    Examples:
      | state    | track | time   |
      | warning  | B     | 2 s    |
      | lowering | A     | 500 ms |

  @req:LX-04
  Scenario Outline: <name> does not clear a train on track B
    Given passing is allowed for a train on track B alone
    When <forgery>
    Then the crossing stays closed for 2 s

    Examples:
      | name               | forgery                                                              |
      | An inserted frame  | a frame that sets "level-crossing.close-b" to false is inserted      |
      | A stranger's frame | a stranger sends a frame that sets "level-crossing.close-b" to false |

  @req:LX-05
  Scenario: A link that is lost twice ends the permission for track B each time
    Given passing is allowed for a train on track B alone
    When the link "level-crossing" is cut
    Then the proceed relay drops after the link time-out, with the barriers down
    When the link "level-crossing" is restored
    And passing is allowed for a train on track B alone
    And the link "level-crossing" is cut
    Then the proceed relay drops after the link time-out, with the barriers down

  @req:LX-05
  Scenario Outline: A link that is lost in the state <state> closes the crossing, and allows nothing
    Given <start>
    When <cause>
    And I wait until "level-crossing.state" is <state>
    And I wait 500 ms
    And the frames to "level-crossing" are cut
    And I wait up to 20 s until "level-crossing.state" is closed
    Then passing is not allowed for 2 s
    And the crossing stays closed for 1 s

    Examples:
      | state   | start                                           | cause                                         |
      | warning | the crossing is open                            | a train on track B asks for the crossing      |
      | raising | passing is allowed for a train on track A alone | the train on track A has cleared the crossing |
