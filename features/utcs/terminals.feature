@needs:utcs-centre
Feature: One centre, whatever the terminals
  The other features run through the terminals that the profile names. These name their own.

  @req:UTCS-08
  Scenario Outline: Through <terminals> terminals, a train follows another over the junction
    Given the line "junction", whatever the profile says of it
    And "utcs-centre" controls the line through <terminals> terminals
    And a "railcar" train "A" stands at "eastbound 1000 m" facing up
    And a "railcar" train "B" stands at "eastbound 800 m" facing up
    When traffic control routes the train "B" to "eastbound 1200 m"
    Then the path of the train "B" ends at the safety margin behind the train "A" within 5 s
    When traffic control routes the train "A" to "branch 80 m"
    And the train "A" departs
    And the train "B" departs
    Then the train "A" arrives within 100 s
    And the train "B" arrives within 130 s
    And the centre has the rear of the train "A" where it is, within 3 s

    Examples:
      | terminals   |
      | radio       |
      | digital-atc |

  @req:UTCS-08
  Scenario: With track circuits, a path ends short of a block that shows occupied
    Given the line "junction", whatever the profile says of it
    And "utcs-centre" controls the line through digital-atc terminals
    And a "railcar" train "A" stands at "eastbound 800 m" facing up
    When the block "eastbound/4" fails
    And traffic control routes the train "A" to "eastbound.end"
    Then the path of the train "A" ends at the safety margin before "E3" within 5 s
    And the path of the train "A" ends at the safety margin before "E3" for 3 s
    When the block "eastbound/4" is repaired
    Then the path of the train "A" passes "W1" within 4 s
    When the block "eastbound/4" fails
    Then the path of the train "A" ends at the safety margin before "E3" within "utcs-centre.reaction-time"

  @req:UTCS-08 @req:UTCS-13
  Scenario Outline: With track circuits, a path is cut back to the train's own block when their reports are <sort>
    Given the line "junction", whatever the profile says of it
    And "utcs-centre" controls the line through digital-atc terminals
    And a "railcar" train "A" stands at "eastbound 800 m" facing up
    When traffic control routes the train "A" to "eastbound.end"
    Then the path of the train "A" passes "E2" within 5 s
    When the latest datagram from the terminal of the train "A" is replayed
    And <fault>
    Then the path of the train "A" is cut back to the safety margin before "E2" when the last report lapses
    And the path of the train "A" ends at the safety margin before "E2" for 6 s
    When the terminal of the train "A" works as usual
    Then the path of the train "A" passes "E2" within 16 s
    When <fault>
    Then the path of the train "A" is cut back to the safety margin before "E2" when the last report lapses
    And the path of the train "A" ends at the safety margin before "E2" for 3 s

    Examples:
      | sort         | fault                                                        |
      | only replays | the terminal of the train "A" falls silent                   |
      | late         | what the terminal of the train "A" sends is delayed by 5.1 s |
      | corrupted    | what the terminal of the train "A" sends has a wrong CRC     |

  @req:UTCS-08
  Scenario: With track circuits, a train is located only where they show it, and keeps a block that loses its shunt
    Given the line "junction", whatever the profile says of it
    And "utcs-centre" controls the line through digital-atc terminals
    And the digital ATC terminal reports the block "eastbound/3" clear, whatever is in it
    And a "railcar" train "A" stands at "eastbound 1000 m" facing up
    When traffic control routes the train "A" to "eastbound.end"
    Then no train gets a new path for 6 s
    When the terminal of the train "A" works as usual
    Then the path of the train "A" passes "W1" within 8 s
    Given a "railcar" train "B" stands at "eastbound 800 m" facing up
    When traffic control routes the train "B" to "eastbound.end"
    Then the path of the train "B" ends at the safety margin before "E2" within 5 s
    When the digital ATC terminal reports the block "eastbound/3" clear, whatever is in it
    Then the path of the train "B" ends at the safety margin before "E2" for 20 s

  @req:UTCS-09
  Scenario: With radio, trains need no track circuit, share a block, and cross from one zone to the next
    Given the line "single-line", whatever the profile says of it
    And "utcs-centre" controls the line through radio terminals
    And a "railcar" train "A" stands at "main 2140 m" facing up
    And a "railcar" train "B" stands at "main 1950 m" facing up
    When the block "Main" fails
    And the block "W2T" fails
    And the block "EastLine" fails
    And traffic control routes the train "B" to "main 2400 m"
    Then the path of the train "B" ends at the safety margin behind the train "A" within 5 s
    When traffic control routes the train "A" to "main 2650 m"
    And the train "A" departs
    And the train "B" departs
    Then the train "A" arrives within 70 s
    And the train "B" arrives within 100 s

  @req:UTCS-12
  Scenario: A train is not sent to wait on the single line, where it would shut another in the loop
    Given the line "single-line", whatever the profile says of it
    And "utcs-centre" controls the line
    And a "railcar" train "A" stands at "Westby" facing up
    And a "railcar" train "B" stands at "loop 130 m" facing down
    And a "railcar" train "C" stands at "main 2140 m" facing up
    When traffic control routes the train "B" to "Westby"
    And I wait 3 s
    And traffic control routes the train "A" to "Easton"
    Then the path of the train "A" ends at least 0 m before "U1" within 3 s
    And the path of the train "A" ends at least 0 m before "U1" for 8 s
    When traffic control routes the train "C" to "Easton"
    And the train "C" departs
    Then the path of the train "A" passes "U1" within 60 s

  @req:UTCS-12
  Scenario: With cellphones, two trains pass at the loop and never hold the same section
    Given the line "single-line", whatever the profile says of it
    And "utcs-centre" controls the line through cellphone terminals
    And a "railcar" train "A" stands at "Westby" facing up
    And a "railcar" train "B" stands at "Easton" facing down
    When traffic control routes the train "B" to "Westby"
    And traffic control routes the train "A" to "Easton"
    And the train "A" departs
    And I wait 60 s
    And the train "B" departs
    Then the train "A" arrives within 8 min
    And the train "B" arrives within 8 min

  @req:UTCS-12
  Scenario: With cellphones, a train is not sent out of reach until its path is whole
    Given the line "single-line", whatever the profile says of it
    And "utcs-centre" controls the line through cellphone terminals
    And a "railcar" train "A" stands at "Easton" facing down
    When a car stalls on the crossing "Mill-Lane"
    And traffic control routes the train "A" to "Midway"
    Then the path of the train "A" ends at least 0 m before "D1" within 20 s
    And the path of the train "A" ends at least 0 m before "D1" for 15 s
    When the car has left the crossing "Mill-Lane"
    Then the path of the train "A" ends at most 0 m before "D2" within 5 s

  @req:UTCS-07
  Scenario: A run command has the fall of the line, and the restriction of the loop
    Given the line "single-line", whatever the profile says of it
    And "utcs-centre" controls the line
    And a "freight" train "A" stands at "main 2700 m" facing up
    And a "railcar" train "B" stands at "loop 400 m" facing down
    When traffic control routes the train "A" to "Easton"
    And traffic control routes the train "B" to "Westby"
    Then the path of the train "A" passes "main 2950 m" within 5 s
    And the path of the train "B" passes "loop 110 m" within 5 s

  @req:UTCS-09
  Scenario: With radio, a train is not held before the points by one that stands behind it in its block
    Given the line "junction", whatever the profile says of it
    And "utcs-centre" controls the line through radio terminals
    And a "railcar" train "A" stands at "eastbound 1390 m" facing up
    And a "railcar" train "B" stands at "eastbound 1305 m" facing up
    And I wait 3 s
    When traffic control routes the train "A" to "eastbound.end"
    Then the path of the train "A" passes "eastbound 1550 m" within 12 s

  @req:UTCS-08
  Scenario Outline: With track circuits, a train across a joint is not located while the block of its <end> shows clear
    Given the line "junction", whatever the profile says of it
    And "utcs-centre" controls the line through digital-atc terminals
    And the digital ATC terminal reports the block "<block>" clear, whatever is in it
    And a "commuter" train "A" stands at "westbound 900 m" facing down
    Then no train gets a new path for 5 s
    When the terminal of the train "A" works as usual
    Then the centre has the rear of the train "A" where it is, within 5 s

    Examples:
      | end   | block       |
      | front | westbound/1 |
      | rear  | westbound/2 |

  @req:UTCS-08
  Scenario: With track circuits, a train keeps its block until it is seen further on in its own path
    Given the line "junction", whatever the profile says of it
    And "utcs-centre" controls the line through digital-atc terminals
    And a "railcar" train "A" stands at "eastbound 1000 m" facing up
    And a "railcar" train "B" stands at "eastbound 800 m" facing up
    When the block "eastbound/4" fails
    And traffic control routes the train "A" to "eastbound.end"
    And traffic control routes the train "B" to "eastbound.end"
    Then the path of the train "A" ends at the safety margin before "E3" within 6 s
    And the path of the train "B" ends at the safety margin before "E2" within 3 s
    When the digital ATC terminal reports the block "eastbound/3" clear, whatever is in it
    Then the path of the train "B" ends at the safety margin before "E2" for 6 s
    When the terminal of the train "A" works as usual
    And I wait 2 s
    And the digital ATC terminal reports the block "eastbound/3" clear, whatever is in it
    Then the path of the train "B" ends at the safety margin before "E2" for 6 s

  @req:UTCS-12
  Scenario: A train does not follow another into a stage that a third must run the other way
    Given the line "single-line", whatever the profile says of it
    And "utcs-centre" controls the line through radio terminals
    And a "railcar" train "A" stands at "main 1500 m" facing up
    And a "railcar" train "B" stands at "loop 130 m" facing down
    And a "railcar" train "C" stands at "Westby" facing up
    When traffic control routes the train "A" to "Easton"
    Then the path of the train "A" passes "W1" within 12 s
    When traffic control routes the train "B" to "main 800 m"
    And I wait 3 s
    And traffic control routes the train "C" to "Easton"
    Then the path of the train "C" ends at least 0 m before "U1" for 6 s

  @req:UTCS-02
  Scenario Outline: Through <terminals> terminals, a path heading down ends behind a long train
    Given the line "single-line", whatever the profile says of it
    And "utcs-centre" controls the line through <terminals> terminals
    And a "freight" train "A" stands at "main 2400 m" facing down
    And a "railcar" train "B" stands at "<start>" facing down
    When traffic control routes the train "A" to "main 2360 m"
    And traffic control routes the train "B" to "main 2360 m"
    Then the path of the train "B" ends at the safety margin behind the train "A" within 16 s
    And the path of the train "B" ends at the safety margin behind the train "A" for 3 s

    Examples:
      | terminals   | start       |
      | radio       | main 2900 m |
      | digital-atc | main 3700 m |
