@needs:utcs-centre
Feature: The network, and a restart
  Nothing that is lost, late or replayed may give a train more track than it should have.

  Background:
    Given the line "junction", whatever the profile says of it

  @req:UTCS-11
  Scenario: Each network is quick enough
    Given "utcs-centre" controls the line
    And a "railcar" train "A" stands at "Junction" facing up
    When traffic control routes the train "A" to "Harbour"
    Then on each network a datagram gets to the centre and back within a tenth of the relay time
    And the path of the train "A" passes "W1" within 12 s
    And for 8 s, the centre repeats each datagram on each network every second

  @req:UTCS-11
  Scenario Outline: Either network is enough, when <link> is cut
    Given "utcs-centre" controls the line
    And a "railcar" train "A" stands at "Junction" facing up
    When the link "<link>" is cut
    And traffic control routes the train "A" to "Harbour"
    Then the path of the train "A" passes "W1" within 12 s
    And the path of the train "A" ends at most -1 m before "W1" for 6 s
    When the link "<link>" is restored
    And I wait 3 s
    And the link "<link>" is cut
    Then the path of the train "A" ends at most -1 m before "W1" for 6 s
    When the train "A" departs
    And I wait 5 s
    Then the speed of the train "A" is at least 5 km/h

    Examples:
      | link                  |
      | utcs-centre           |
      | utcs-centre.network-b |

  @req:UTCS-13
  Scenario: An old report of the points does not bring their path back
    Given "utcs-centre" controls the line
    And a "railcar" train "A" stands at "Junction" facing up
    When traffic control routes the train "A" to "eastbound.end"
    Then the path of the train "A" passes "W1" within 6 s
    When I wait 1 s
    And the latest datagram from the terminal of the points "W1" is replayed
    And the points "W1" fail
    Then the path of the train "A" ends at the safety margin before "W1" within "utcs-centre.reaction-time"
    And the path of the train "A" ends at the safety margin before "W1" for 3 s
    When the terminal of the points "W1" falls silent
    Then the path of the train "A" ends at the safety margin before "W1" for 12 s

  @req:UTCS-13
  Scenario Outline: Reports that are <delay> late <outcome>
    Given "utcs-centre" controls the line
    And a "railcar" train "A" stands at "Junction" facing up
    When traffic control routes the train "A" to "eastbound.end"
    Then the path of the train "A" passes "W1" within 6 s
    When what the terminal of the points "W1" sends is delayed by <delay>
    And I wait 5 s
    Then the path of the train "A" ends <limits> before "W1" within 2 s
    And the path of the train "A" ends <limits> before "W1" for 8 s
    When the terminal of the points "W1" works as usual
    Then the path of the train "A" passes "W1" within 6 s
    When I wait 3 s
    And what the terminal of the points "W1" sends is delayed by <delay>
    And I wait 5 s
    Then the path of the train "A" ends <limits> before "W1" within 2 s
    And the path of the train "A" ends <limits> before "W1" for 3 s

    Examples:
      | delay | outcome       | limits                |
      | 3 s   | still count   | at most -1 m          |
      | 5.1 s | count for nil | between 1 m and 100 m |

  @req:UTCS-13
  Scenario Outline: A report <flaw> counts for nothing
    Given "utcs-centre" controls the line
    And a "railcar" train "A" stands at "Junction" facing up
    When traffic control routes the train "A" to "eastbound.end"
    Then the path of the train "A" passes "W1" within 6 s
    When what the terminal of the points "W1" sends <fault>
    Then the path of the train "A" is cut back to the safety margin before "W1" when the last report lapses
    And the path of the train "A" ends at the safety margin before "W1" for 3 s
    When the terminal of the points "W1" works as usual
    Then the path of the train "A" passes "W1" within 16 s
    When what the terminal of the points "W1" sends <fault>
    Then the path of the train "A" is cut back to the safety margin before "W1" when the last report lapses
    And the path of the train "A" ends at the safety margin before "W1" for 3 s

    Examples:
      | flaw              | fault                      |
      | that is corrupted | has a wrong CRC            |
      | with a false echo | echoes a stamp 1 min ahead |

  @req:UTCS-13
  Scenario Outline: Positions that are <sort> free no track for the train behind
    Given "utcs-centre" controls the line through radio terminals
    And a "railcar" train "A" stands at "eastbound 1000 m" facing up
    And a "railcar" train "B" stands at "eastbound 800 m" facing up
    When traffic control routes the train "A" to "eastbound 1200 m"
    And traffic control routes the train "B" to "eastbound 1200 m"
    Then the path of the train "A" passes "eastbound 1200 m" within 5 s
    And the path of the train "B" ends at the safety margin before "eastbound 958 m" within 3 s
    When I wait 1 s
    And what the terminal of the train "A" sends <fault>
    And the train "A" departs
    Then the path of the train "B" ends at the safety margin before "eastbound 958 m" for 20 s
    When the terminal of the train "A" works as usual
    Then the path of the train "B" passes "eastbound 958 m" within 6 s
    When traffic control routes the train "A" to "eastbound.end"
    And I wait 2 s
    And what the terminal of the train "A" sends <fault>
    And the train "A" departs
    Then "utcs-centre" keeps its invariants for 12 s

    Examples:
      | sort      | fault               |
      | late      | is delayed by 5.1 s |
      | corrupted | has a wrong CRC     |

  @req:UTCS-13
  Scenario Outline: While the roster is <sort>, a path is not extended but is still cut back
    Given "utcs-centre" controls the line
    And a "railcar" train "A" stands at "Junction" facing up
    And a "railcar" train "B" stands at "westbound 1720 m" facing down
    And a "railcar" train "C" stands at "westbound 800 m" facing down
    When the points "W1" fail
    And a car stalls on the crossing "Ferry-Road"
    And traffic control routes the train "C" to "westbound.start"
    And traffic control routes the train "A" to "eastbound.end"
    And traffic control routes the train "B" to "Junction"
    Then the path of the train "A" ends at the safety margin before "W1" within 6 s
    And the path of the train "B" passes "W2" within 6 s
    When <fault>
    And I wait 3 s
    And I wait "utcs-centre.reaction-time"
    And the points "W1" are repaired
    And the points "W2" fail
    Then the path of the train "B" ends at the safety margin before "W2" within "utcs-centre.reaction-time"
    And the path of the train "A" ends at the safety margin before "W1" for 6 s
    When traffic control is heard again
    Then the path of the train "A" passes "W1" within 6 s
    When <fault>
    And I wait 3 s
    And I wait "utcs-centre.reaction-time"
    And the car has left the crossing "Ferry-Road"
    And the points "W1" fail
    Then the path of the train "A" ends at the safety margin before "W1" within "utcs-centre.reaction-time"
    And the path of the train "C" ends at the safety margin before "Ferry-Road" for 4 s
    When traffic control is heard again
    Then the path of the train "C" passes "Ferry-Road" within 16 s

    Examples:
      | sort      | fault                                          |
      | missing   | traffic control falls silent                   |
      | late      | what traffic control sends is delayed by 5.1 s |
      | corrupted | what traffic control sends has a wrong CRC     |

  @req:UTCS-14
  Scenario: No path is extended while a train that has entered is not located
    Given "utcs-centre" controls the line through radio terminals
    And a "railcar" train "A" stands at "Junction" facing up
    And a "railcar" train "C" stands at "westbound 800 m" facing down
    When the points "W1" fail
    And a car stalls on the crossing "Ferry-Road"
    And traffic control routes the train "C" to "westbound.start"
    And traffic control routes the train "A" to "eastbound.end"
    Then the path of the train "A" ends at the safety margin before "W1" within 6 s
    Given a "railcar" train "B" stands at "westbound 2650 m" facing down
    When the terminal of the train "B" falls silent
    And I wait 1 s
    And I wait "utcs-centre.reaction-time"
    And the points "W1" are repaired
    Then the path of the train "A" ends at the safety margin before "W1" for 15 s
    When the terminal of the train "B" works as usual
    Then the path of the train "A" passes "W1" within 6 s
    Given a "railcar" train "D" stands at "eastbound 800 m" facing up
    When the terminal of the train "D" falls silent
    And I wait 1 s
    And I wait "utcs-centre.reaction-time"
    And the car has left the crossing "Ferry-Road"
    And the points "W1" fail
    Then the path of the train "A" ends at the safety margin before "W1" within "utcs-centre.reaction-time"
    And the path of the train "C" ends at the safety margin before "Ferry-Road" for 4 s
    When the terminal of the train "D" works as usual
    Then the path of the train "C" passes "Ferry-Road" within 16 s

  @req:UTCS-13
  Scenario: A replayed command does not give the train back a path that has been cut
    Given "utcs-centre" controls the line
    And a "railcar" train "A" stands at "Junction" facing up
    When traffic control routes the train "A" to "eastbound.end"
    Then the path of the train "A" passes "W1" within 6 s
    When I wait 1 s
    And the latest command to the train "A" is replayed
    And the points "W1" fail
    And I wait 3 s
    Then the train "A" keeps to a limit before "W1" for 8 s

  @req:UTCS-14
  Scenario Outline: A restarted centre gives no path while <who> unheard
    Given "utcs-centre" controls the line
    And a "railcar" train "A" stands at "Junction" facing up
    And a "railcar" train "B" stands at "westbound 800 m" facing down
    When traffic control routes the train "A" to "Harbour"
    And traffic control routes the train "B" to "westbound.start"
    Then the path of the train "A" passes "W1" within 14 s
    And the path of the train "B" passes "Ferry-Road" within 14 s
    When the latest datagram from the terminal of the train "B" is replayed
    And <silence>
    And "utcs-centre" loses power for 300 ms
    Then no train gets a new path for 12 s
    And the crossing "Ferry-Road" shows closed
    And the points "W1" show reverse
    When <end>
    Then the path of the train "A" passes "W1" within 10 s
    And the path of the train "B" passes "Ferry-Road" within 3 s
    And the centre's clock has not gone back

    Examples:
      | who                | silence                                    | end                                          |
      | one train is       | the terminal of the train "B" falls silent | the terminal of the train "B" works as usual |
      | traffic control is | traffic control falls silent               | traffic control is heard again               |

  @req:UTCS-14
  Scenario Outline: A restarted centre keeps the path that the train <holder> still holds
    Given "utcs-centre" controls the line through radio terminals
    And a "railcar" train "A" stands at "E3" facing up
    And a "railcar" train "B" stands at "westbound 1720 m" facing down
    And I wait 1 s
    When traffic control routes the train "<holder>" to "<its end>"
    Then the path of the train "<holder>" passes "<held>" within 12 s
    When traffic control routes the train "<other>" to "<other end>"
    And I wait 2 s
    And "utcs-centre" loses power for 300 ms
    And I wait 8 s
    Then the path of the train "<holder>" passes "<held>" within 3 s
    And the path of the train "<other>" ends at least 0 m before "<waiting>" for 3 s

    Examples:
      | holder | its end          | held             | other | other end        | waiting |
      | A      | branch 600 m     | branch 160 m     | B     | westbound 1100 m | V2      |
      | B      | westbound 1100 m | westbound 1500 m | A     | branch 600 m     | E3      |

  @req:UTCS-13 @soak
  Scenario: A silent train stops inside its last path, which stays its own
    Given "utcs-centre" controls the line through radio terminals
    And a "railcar" train "A" stands at "Junction" facing up
    And a "railcar" train "B" stands at "eastbound 1150 m" facing up
    And a "railcar" train "C" stands at "westbound 1720 m" facing down
    When traffic control routes the train "A" to "branch 200 m"
    And traffic control routes the train "B" to "eastbound.end"
    Then the path of the train "A" passes "branch 160 m" within 12 s
    And the path of the train "B" ends at the safety margin behind the train "A" within 3 s
    When I wait 1 s
    And the terminal of the train "A" falls silent
    And traffic control routes the train "C" to "Junction"
    And the train "A" departs
    And the driver of the train "A" is reckless
    Then the train "A" stops between 0 m and 200 m before "branch 350 m"
    And the path of the train "B" ends at least 70 m before "eastbound 1270 m" for 5 min
    And the path of the train "C" ends at least 0 m before "V2" for 1 s
    When the terminal of the train "A" works as usual
    Then the path of the train "B" passes "eastbound 1290 m" within 5 s
