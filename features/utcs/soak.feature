@needs:utcs-centre @soak
Feature: What holds a train back lasts
  Each is held for longer than a 16-bit count of milliseconds. The terminals' clocks pass 16, 31, 32 or 40 bits in every scenario.

  Background:
    Given the line "junction", whatever the profile says of it

  @req:UTCS-18
  Scenario: Points and a crossing that have fallen silent end paths for as long as that lasts
    Given "utcs-centre" controls the line
    And a "railcar" train "A" stands at "Junction" facing up
    And a "railcar" train "B" stands at "westbound 800 m" facing down
    When traffic control routes the train "A" to "eastbound.end"
    And traffic control routes the train "B" to "westbound.start"
    Then the path of the train "B" passes "Ferry-Road" within 16 s
    When the latest datagram from the terminal of the points "W1" is replayed
    And the terminal of the points "W1" falls silent
    And the terminal of the crossing "Ferry-Road" falls silent
    Then "utcs-centre" keeps its invariants for 70 s
    When the terminal of the points "W1" works as usual
    And the terminal of the crossing "Ferry-Road" works as usual
    Then the path of the train "A" passes "W1" within 6 s
    And the path of the train "B" passes "Ferry-Road" within 6 s

  @req:UTCS-18
  Scenario Outline: No path is extended for as long as <cause>
    Given "utcs-centre" controls the line through <terminals> terminals
    And a "railcar" train "A" stands at "eastbound 850 m" facing up
    When the points "W1" fail
    And traffic control routes the train "A" to "eastbound.end"
    Then the path of the train "A" passes "eastbound 1100 m" within 6 s
    When <fault>
    And <then>
    Then "utcs-centre" keeps its invariants for 70 s
    When <end>
    Then the path of the train "A" passes "eastbound 1100 m" within 10 s

    Examples:
      | cause                            | terminals   | fault                                      | then                                 | end                                          |
      | there is no roster               | radio       | traffic control falls silent               | the train "A" departs                | traffic control is heard again               |
      | there is no occupancy            | digital-atc | the terminal of the train "A" falls silent | I wait 1 s                           | the terminal of the train "A" works as usual |
      | a train is unheard since a start | radio       | the terminal of the train "A" falls silent | "utcs-centre" loses power for 300 ms | the terminal of the train "A" works as usual |
