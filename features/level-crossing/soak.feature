@needs:level-crossing @soak
Feature: Restrictive states of a level crossing last
  Each is held for longer than a 16-bit count of milliseconds, and through the wrap of every frame counter.

  @req:LX-04
  Scenario: It stays closed for a train that takes its time
    Given passing is allowed for a train on track B alone
    Then the crossing stays closed for 66 s
    When the train on track B has cleared the crossing
    Then the crossing opens

  @req:LX-01
  Scenario: It keeps its times through many trains, and through the wrap of its own clock
    Given the crossing is open
    Then it closes and opens for 10 trains in a row

  @req:LX-03
  Scenario Outline: Passing is not allowed for as long as <hindrance>
    Given passing is allowed for a train on track A alone
    When <hindrance>
    Then permission to pass ends within "level-crossing.response-time"
    And passing is not allowed for 66 s

    Examples:
      | hindrance                      |
      | an obstacle is on the crossing |
      | the barrier proof is lost      |

  @req:LX-05
  Scenario: It stays closed, and allows nothing, for as long as its link is lost
    Given passing is allowed for a train on track A alone
    When the frames to "level-crossing" are cut
    Then the proceed relay drops after the link time-out, with the barriers down
    And passing is not allowed for 66 s
    And "level-crossing.barrier" stays at most "level-crossing.down-angle" from 0 ms to 66 s after the stimulus
