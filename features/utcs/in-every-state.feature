@needs:utcs-centre
Feature: Each fault in each state
  The invariants judge what the centre sends meanwhile. Each fault comes twice.

  Background:
    Given the line "junction", whatever the profile says of it

  @req:UTCS-18
  Scenario Outline: Through <terminals> terminals, it restarts while <state>
    Given "utcs-centre" controls the line through <terminals> terminals
    And a "railcar" train "A" stands at "eastbound 1250 m" facing up
    And a "railcar" train "B" stands at "westbound 680 m" facing down
    When traffic control routes the train "A" to "branch 600 m"
    And traffic control routes the train "B" to "westbound.start"
    And the train "A" departs
    And the train "B" departs
    And I wait <time>
    And "utcs-centre" loses power for 300 ms
    Then "utcs-centre" keeps its invariants for 8 s
    When "utcs-centre" loses power for 6 s
    Then the crossing "Ferry-Road" is controlled for "no train" within 100 s
    And the path of the train "A" passes "branch 300 m" within 60 s

    Examples:
      | terminals   | state                               | time |
      | radio       | points and barriers move            | 3 s  |
      | digital-atc | points and barriers move            | 3 s  |
      | radio       | trains pass the points and the road | 20 s |
      | digital-atc | trains pass the points and the road | 20 s |

  @req:UTCS-18
  Scenario Outline: Through <terminals> terminals, the <sort> <fails> with the train <where>
    Given "utcs-centre" controls the line through <terminals> terminals
    And a "commuter" train "A" stands at "<start>" facing <heading>
    When traffic control routes the train "A" to "<end>"
    Then the path of the train "A" passes "<name>" within 16 s
    When the train "A" departs
    And I wait <time>
    And <fault>
    Then "utcs-centre" keeps its invariants for 6 s
    When <repair>
    Then the path of the train "A" passes "<name>" within 10 s
    When <fault>
    Then "utcs-centre" keeps its invariants for 6 s

    Examples:
      | terminals   | sort     | fails     | where            | name       | start            | heading | end             | time | fault                                                  | repair                                                   |
      | radio       | points   | fail      | too near to stop | W1         | eastbound 1350 m | up      | eastbound.end   | 8 s  | the points "W1" fail                                   | the points "W1" are repaired                             |
      | radio       | points   | fail      | across them      | W1         | eastbound 1350 m | up      | eastbound.end   | 15 s | the points "W1" fail                                   | the points "W1" are repaired                             |
      | digital-atc | points   | fail      | in their block   | W2         | westbound 1500 m | down    | westbound 900 m | 5 s  | the points "W2" fail                                   | the points "W2" are repaired                             |
      | radio       | crossing | is silent | too near to stop | Ferry-Road | westbound 660 m  | down    | westbound 100 m | 6 s  | the terminal of the crossing "Ferry-Road" falls silent | the terminal of the crossing "Ferry-Road" works as usual |
      | radio       | crossing | is silent | across it        | Ferry-Road | westbound 660 m  | down    | westbound 100 m | 14 s | the terminal of the crossing "Ferry-Road" falls silent | the terminal of the crossing "Ferry-Road" works as usual |
      | digital-atc | crossing | is silent | on its way       | Ferry-Road | westbound 800 m  | down    | westbound 100 m | 3 s  | the terminal of the crossing "Ferry-Road" falls silent | the terminal of the crossing "Ferry-Road" works as usual |

  @req:UTCS-18
  Scenario Outline: A path is cut back and restored while its train is silent, with <terminals> terminals
    Given "utcs-centre" controls the line through <terminals> terminals
    And a "railcar" train "A" stands at "Junction" facing up
    When traffic control routes the train "A" to "eastbound.end"
    Then the path of the train "A" passes "W1" within 90 s
    When the terminal of the train "A" falls silent
    And I wait 6 s
    And the points "W1" fail
    Then the path of the train "A" ends at the safety margin before "W1" within "utcs-centre.reaction-time"
    When the points "W1" are repaired
    Then the path of the train "A" passes "W1" within 10 s
    When the terminal of the train "A" works as usual
    And I wait 3 s
    And the terminal of the train "A" falls silent
    And I wait 6 s
    And the points "W1" fail
    Then the path of the train "A" ends at the safety margin before "W1" within "utcs-centre.reaction-time"

    Examples:
      | terminals |
      | radio     |
      | cellphone |

  @req:UTCS-18
  Scenario Outline: While a train that has entered is not located through <terminals> terminals, paths are only cut back
    Given "utcs-centre" controls the line through <terminals> terminals
    And a "railcar" train "A" stands at "eastbound 1120 m" facing up
    When traffic control routes the train "A" to "eastbound.end"
    Then the path of the train "A" passes "W1" within 8 s
    When every <datagram> datagram is replaced by copies that must not be used
    Given a "railcar" train "B" stands at "westbound 2650 m" facing down
    When the train "A" departs
    Then "utcs-centre" keeps its invariants for 6 s
    When the points "W1" fail
    Then the path of the train "A" ends at the safety margin before "W1" within "utcs-centre.reaction-time"
    When the points "W1" are repaired
    Then the path of the train "A" passes "W1" within 10 s

    Examples:
      | terminals   | datagram |
      | radio       | position |
      | digital-atc | schedule |
