@needs:utcs-centre
Feature: Crossings in a closed loop
  A train is let over a crossing only once that has said that it is closed for this train, with no obstacle.

  @req:UTCS-06
  Scenario: A path waits for the barriers and for a stalled car, and is cut back for another
    Given the line "junction", whatever the profile says of it
    And "utcs-centre" controls the line
    And a "railcar" train "A" stands at "westbound 800 m" facing down
    When a car stalls on the crossing "Ferry-Road"
    And traffic control routes the train "A" to "westbound.start"
    Then the path of the train "A" ends at the safety margin before "Ferry-Road" within 5 s
    And the path of the train "A" ends at the safety margin before "Ferry-Road" for 12 s
    And the crossing "Ferry-Road" shows closed
    When the car has left the crossing "Ferry-Road"
    Then the path of the train "A" passes "Ferry-Road" within "utcs-centre.reaction-time"
    When a car stalls on the crossing "Ferry-Road"
    Then the path of the train "A" ends at the safety margin before "Ferry-Road" within "utcs-centre.reaction-time"
    When the car has left the crossing "Ferry-Road"
    Then the path of the train "A" passes "Ferry-Road" within "utcs-centre.reaction-time"

  @req:UTCS-06 @req:UTCS-13
  Scenario Outline: A path is cut back from a crossing whose reports are <sort>
    Given the line "junction", whatever the profile says of it
    And "utcs-centre" controls the line
    And a "railcar" train "A" stands at "westbound 800 m" facing down
    When traffic control routes the train "A" to "westbound.start"
    Then the path of the train "A" passes "Ferry-Road" within 16 s
    When the latest datagram from the terminal of the crossing "Ferry-Road" is replayed
    And <fault>
    Then the path of the train "A" is cut back to the safety margin before "Ferry-Road" when the last report lapses
    And the path of the train "A" ends at the safety margin before "Ferry-Road" for 6 s
    When the terminal of the crossing "Ferry-Road" works as usual
    Then the path of the train "A" passes "Ferry-Road" within 16 s
    When <fault>
    Then the path of the train "A" is cut back to the safety margin before "Ferry-Road" when the last report lapses
    And the path of the train "A" ends at the safety margin before "Ferry-Road" for 3 s

    Examples:
      | sort         | fault                                                                    |
      | only replays | the terminal of the crossing "Ferry-Road" falls silent                   |
      | late         | what the terminal of the crossing "Ferry-Road" sends is delayed by 5.1 s |
      | corrupted    | what the terminal of the crossing "Ferry-Road" sends has a wrong CRC     |

  @req:UTCS-06 @req:UTCS-14
  Scenario: It stays closed through a restart, with a train standing across it
    Given the line "junction", whatever the profile says of it
    And "utcs-centre" controls the line
    And a "commuter" train "A" stands at "westbound 660 m" facing down
    When traffic control routes the train "A" to "westbound 560 m"
    And the train "A" departs
    Then the train "A" arrives within 60 s
    When "utcs-centre" loses power for 300 ms
    Then the crossing "Ferry-Road" shows closed for 15 s
    When traffic control routes the train "A" to "westbound.start"
    And the train "A" departs
    Then the crossing "Ferry-Road" is controlled for "no train" within 100 s

  @req:UTCS-06
  Scenario: A crossing that is closed for another train lets no path through
    Given the line "junction", whatever the profile says of it
    And "utcs-centre" controls the line
    And a "railcar" train "A" stands at "westbound 800 m" facing down
    When the terminal of the crossing "Ferry-Road" is held closed for a train that is not on the line
    Then the crossing "Ferry-Road" shows closed within 10 s
    When traffic control routes the train "A" to "westbound.start"
    Then the path of the train "A" ends at the safety margin before "Ferry-Road" within 5 s
    And the path of the train "A" ends at the safety margin before "Ferry-Road" for 5 s
    When the terminal of the crossing "Ferry-Road" works as usual
    Then the path of the train "A" passes "Ferry-Road" within 4 s

  @req:UTCS-04 @req:UTCS-06
  Scenario: It stays closed until a long train has cleared it, and then opens
    Given the line "junction", whatever the profile says of it
    And "utcs-centre" controls the line
    And a "commuter" train "A" stands at "westbound 660 m" facing down
    When traffic control routes the train "A" to "westbound.start"
    And the train "A" departs
    Then the crossing "Ferry-Road" is controlled for "A" within 5 s
    And the crossing "Ferry-Road" is controlled for "no train" within 100 s
    And the crossing "Ferry-Road" shows open within 8 s
    And the train "A" is at most 380 m along "westbound"

  @req:UTCS-10
  Scenario Outline: Radio control closes it for a <type> train for less time than its fixed approach
    Given the line "junction", whatever the profile says of it
    And "utcs-centre" controls the line through radio terminals
    And a "<type>" train "A" stands at "westbound 1720 m" facing down
    And the crossing "Ferry-Road" shows open within 8 s
    When traffic control routes the train "A" to "westbound.start"
    Then the train "A" gets there, and closes the crossing "Ferry-Road" for at least 1 s less than its fixed approach would
    And UTCS has not braked the train "A"

    Examples:
      | type    |
      | railcar |
      | freight |
