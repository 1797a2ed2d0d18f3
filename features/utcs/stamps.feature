@needs:utcs-centre
Feature: What the centre may use, and what it must
  The invariants know which datagrams the centre could use, and hold its commands and calls to those.

  Background:
    Given the line "junction", whatever the profile says of it

  @req:UTCS-15
  Scenario Outline: No flawed <datagram> is used through <terminals> terminals, before or after a restart
    Given "utcs-centre" controls the line through <terminals> terminals
    And a "railcar" train "A" stands at "eastbound 1120 m" facing up
    And a "railcar" train "B" stands at "westbound 800 m" facing down
    And a "railcar" train "C" stands at "eastbound 850 m" facing up
    When traffic control routes the train "A" to "eastbound.end"
    And traffic control routes the train "B" to "westbound.start"
    Then the path of the train "B" passes "Ferry-Road" within 16 s
    And the path of the train "A" passes "W1" within 3 s
    When every <datagram> datagram is replaced by copies that must not be used
    And traffic control routes the train "C" to "eastbound.end"
    And the train "A" departs
    Then "utcs-centre" keeps its invariants for 9 s
    When datagrams reach the centre as usual
    Then the path of the train "B" passes "Ferry-Road" within 6 s
    When every <datagram> datagram is replaced by copies that must not be used
    And "utcs-centre" loses power for 300 ms
    Then "utcs-centre" keeps its invariants for 9 s
    When datagrams reach the centre as usual
    Then the path of the train "B" passes "Ferry-Road" within 30 s

    Examples:
      | datagram        | terminals   |
      | roster          | radio       |
      | schedule        | radio       |
      | position        | radio       |
      | points-status   | radio       |
      | crossing-status | radio       |
      | schedule        | digital-atc |
      | occupancy       | digital-atc |

  @req:UTCS-15
  Scenario Outline: Through <terminals> terminals, datagrams count though they are <sort>
    Given "utcs-centre" controls the line through <terminals> terminals
    And a "railcar" train "A" stands at "Junction" facing up
    And a "railcar" train "B" stands at "westbound 800 m" facing down
    When <disturbance>
    And I wait 5 s
    And traffic control routes the train "A" to "eastbound.end"
    And traffic control routes the train "B" to "westbound.start"
    Then the path of the train "A" passes "eastbound 1500 m" within 25 s
    And the path of the train "B" passes "Ferry-Road" within 25 s
    And "utcs-centre" keeps its invariants for 7 s

    Examples:
      | terminals   | sort           | disturbance                                                           |
      | radio       | almost too old | every datagram to the centre is held until its echo is almost too old |
      | digital-atc | almost too old | every datagram to the centre is held until its echo is almost too old |
      | radio       | far apart      | every report comes only just before the last would lapse              |
      | digital-atc | far apart      | every report comes only just before the last would lapse              |
      | radio       | overtaken      | every schedule of the train "A" is overtaken by the other datagrams   |

  @req:UTCS-15
  Scenario Outline: What comes late on network <network> does not undo what has come on the other
    Given "utcs-centre" controls the line
    And a "railcar" train "A" stands at "Junction" facing up
    When traffic control routes the train "A" to "eastbound.end"
    And network <network> brings each datagram to the centre 2.5 s after the other
    Then the path of the train "A" passes "W1" within 8 s
    When I wait 3 s
    And the points "W1" fail
    Then the path of the train "A" ends at the safety margin before "W1" within "utcs-centre.reaction-time"
    And the path of the train "A" ends at the safety margin before "W1" for 4 s

    Examples:
      | network |
      | A       |
      | B       |

  @req:UTCS-16
  Scenario Outline: Only a whole site with another number starts it afresh through <terminals> terminals
    Given "utcs-centre" controls the line through <terminals> terminals
    And a "railcar" train "A" stands at "Junction" facing up
    When traffic control routes the train "A" to "Harbour"
    Then the path of the train "A" passes "W1" within 12 s
    When traffic control sends its site again, and other sites of which none is whole
    Then the path of the train "A" ends at most -1 m before "W1" for 4 s
    When every <datagram> datagram is replaced by copies that must not be used
    And traffic control gives the centre a new site
    Then no train gets a new path for 5 s
    When datagrams reach the centre as usual
    Then the path of the train "A" passes "W1" within 10 s
    When "utcs-centre" loses power for 300 ms
    And I wait "utcs-centre.start-time"
    Then "utcs-centre" keeps its invariants for 8 s
    And the path of the train "A" passes "W1" within 5 s

    Examples:
      | terminals   | datagram |
      | radio       | position |
      | digital-atc | schedule |

  @req:UTCS-11
  Scenario Outline: The site and every report of <terminals> terminals come through, with <link> cut from the start
    Given the link "<link>" is cut
    And "utcs-centre" controls the line through <terminals> terminals
    And a "railcar" train "A" stands at "westbound 800 m" facing down
    When traffic control routes the train "A" to "westbound.start"
    Then the path of the train "A" passes "Ferry-Road" within 16 s
    When a car stalls on the crossing "Ferry-Road"
    Then the path of the train "A" ends at the safety margin before "Ferry-Road" within "utcs-centre.reaction-time"

    Examples:
      | terminals   | link                  |
      | radio       | utcs-centre           |
      | digital-atc | utcs-centre           |
      | digital-atc | utcs-centre.network-b |
