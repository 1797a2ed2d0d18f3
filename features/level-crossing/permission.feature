@needs:level-crossing
Feature: Permission to pass a level crossing

  @req:LX-02
  Scenario: Passing is allowed only once the barriers are down
    Given the crossing is open
    When a train on track A asks for the crossing
    Then passing goes on to be allowed
    And "level-crossing.barrier" is at most "level-crossing.down-angle"

  @req:LX-02
  Scenario Outline: Passing is not allowed while <hindrance>
    Given the crossing is open
    And <hindrance>
    When a train on track A asks for the crossing
    And the barriers have come down
    Then passing is not allowed for 3 s
    When the crossing is put right
    Then passing goes on to be allowed

    Examples:
      | hindrance                      |
      | an obstacle is on the crossing |
      | the barrier proof is lost      |

  @req:LX-02
  Scenario: Passing is not allowed while the barriers are jammed
    Given the crossing is open
    When a train on track A asks for the crossing
    And the barriers jam half-way down
    Then passing is not allowed for 7 s
    When the crossing is put right
    Then passing goes on to be allowed

  @req:LX-03
  Scenario Outline: Permission ends within 500 ms when <hindrance>
    Given passing is allowed for a train on track A alone
    When <hindrance>
    Then permission to pass ends within "level-crossing.response-time"
    And passing is not allowed for 2 s

    Examples:
      | hindrance                      |
      | an obstacle is on the crossing |
      | the barrier proof is lost      |

  @req:LX-03
  Scenario: A lost proof is reported as lowering, and permission returns with the proof
    Given passing is allowed for a train on track A alone
    When the barrier proof is lost
    Then "level-crossing.state" becomes lowering within "level-crossing.response-time"
    When the crossing is put right
    Then "level-crossing.state" becomes closed within "level-crossing.proving-time"
    And passing goes on to be allowed
