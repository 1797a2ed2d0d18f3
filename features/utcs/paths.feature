@needs:utcs-centre
Feature: Paths
  The centre tracks every train and gives each a path. The path monitor judges every command as it
  leaves the centre, so each scenario also fails on a path that is too long.

  Background:
    Given the line "junction", whatever the profile says of it
    And "utcs-centre" controls the line

  @req:UTCS-01
  Scenario: Every train gets a path, which keeps ahead of it
    Given a "railcar" train "A" stands at "eastbound 2050 m" facing up
    And a "commuter" train "B" stands at "westbound 2650 m" facing down
    And a "freight" train "C" stands at "eastbound 700 m" facing up
    When traffic control routes the train "A" to "eastbound.end"
    And traffic control routes the train "B" to "V2"
    And traffic control routes the train "C" to "Junction"
    Then the path of the train "A" passes "eastbound 2345 m" within 5 s
    And the path of the train "B" passes "westbound 2355 m" within 5 s
    And the path of the train "C" passes "eastbound 995 m" within 5 s
    When the train "A" departs
    And I wait 25 s
    Then the centre has the rear of the train "A" where it is, within 3 s
    And the train "A" arrives within 80 s
    And UTCS has not braked the train "A"

  @req:UTCS-01
  Scenario: A train with no scheduled route gets no further than the track that it stands on
    Given a "railcar" train "A" stands at "eastbound 800 m" facing up
    Then the path of the train "A" ends between 0 m and 100 m before "E2" within 5 s
    And the path of the train "A" ends between 0 m and 100 m before "E2" for 3 s

  @req:UTCS-02
  Scenario: A path ends behind the train ahead, and follows it
    Given a "commuter" train "A" stands at "eastbound 1160 m" facing up
    And a "railcar" train "B" stands at "eastbound 700 m" facing up
    When traffic control routes the train "B" to "eastbound.end"
    Then the path of the train "B" ends at the safety margin behind the train "A" within 5 s
    And the path of the train "B" ends at the safety margin behind the train "A" for 3 s
    When the train "B" departs
    And the driver of the train "B" is reckless
    Then the train "B" stops between 30 m and 110 m before "eastbound 940 m"
    And UTCS has braked the train "B"
    When traffic control routes the train "A" to "eastbound 1750 m"
    And the train "A" departs
    Then the path of the train "B" passes "eastbound 1150 m" within 60 s

  @req:UTCS-03
  Scenario Outline: A path follows the scheduled route to <place>
    Given a "railcar" train "A" stands at "Junction" facing up
    When traffic control routes the train "A" to "<place>"
    Then the path of the train "A" passes "<passing>" within 12 s
    And the points "W1" show <lie>

    Examples:
      | place         | passing          | lie     |
      | eastbound.end | eastbound 1550 m | normal  |
      | Harbour       | branch 150 m     | reverse |

  @req:UTCS-03
  Scenario Outline: A path ends short of <sort> points for as long as they are not detected
    Given a "railcar" train "A" stands at "<start>" facing <heading>
    When the points "<points>" fail
    And traffic control routes the train "A" to "<place>"
    Then the path of the train "A" ends at the safety margin before "<points>" within 12 s
    And the path of the train "A" ends at the safety margin before "<points>" for 6 s
    When the points "<points>" are repaired
    Then the path of the train "A" passes "<points>" within 10 s
    When the points "<points>" fail
    Then the path of the train "A" ends at the safety margin before "<points>" within "utcs-centre.reaction-time"

    Examples:
      | sort                      | start            | heading | points | place           |
      | normal, facing            | Junction         | up      | W1     | eastbound.end   |
      | reverse, facing           | Junction         | up      | W1     | Harbour         |
      | normal, trailing          | westbound 1720 m | down    | W2     | westbound 900 m |
      | second, reverse, trailing | branch 310 m     | down    | W2     | westbound 900 m |

  @req:UTCS-03
  Scenario Outline: A path ends short of points that are detected <how>
    Given a "railcar" train "A" stands at "Junction" facing up
    When the terminal of the points "W1" <fault>
    And traffic control routes the train "A" to "<place>"
    Then the path of the train "A" ends at the safety margin before "W1" within 6 s
    And the path of the train "A" ends at the safety margin before "W1" for 8 s
    When the terminal of the points "W1" works as usual
    Then the path of the train "A" passes "W1" within 10 s

    Examples:
      | how                         | fault            | place         |
      | the wrong way               | cannot move them | Harbour       |
      | without having had the call | takes no call    | eastbound.end |

  @req:UTCS-03
  Scenario: The path of a moving train is cut back, and the train stops short of the points
    Given a "railcar" train "A" stands at "eastbound 1110 m" facing up
    When traffic control routes the train "A" to "eastbound.end"
    Then the path of the train "A" passes "W1" within 6 s
    When the train "A" departs
    And I wait 10 s
    Then the speed of the train "A" is at least 15 km/h
    When the points "W1" fail
    Then the path of the train "A" ends at the safety margin before "W1" within "utcs-centre.reaction-time"
    And the train "A" stops between 30 m and 100 m before "eastbound 1400 m"

  @req:UTCS-03
  Scenario: A path is cut back when the points' terminal is lost
    Given a "railcar" train "A" stands at "Junction" facing up
    When traffic control routes the train "A" to "eastbound.end"
    Then the path of the train "A" passes "W1" within 6 s
    When the terminal of the points "W1" falls silent
    Then the path of the train "A" ends at most -1 m before "W1" for 1.5 s
    And the path of the train "A" ends at the safety margin before "W1" within 3.5 s
    When the terminal of the points "W1" works as usual
    Then the path of the train "A" passes "W1" within 5 s
    When the terminal of the points "W1" falls silent
    Then the path of the train "A" is cut back to the safety margin before "W1" when the last report lapses
    And the path of the train "A" ends at the safety margin before "W1" for 3 s

  @req:UTCS-04
  Scenario: Nothing is called until a path needs it
    Given a "railcar" train "A" stands at "branch 310 m" facing down
    And a "railcar" train "B" stands at "westbound 800 m" facing down
    Then the points "W3" show normal for 4 s
    And the crossing "Ferry-Road" shows open within 8 s
    When traffic control routes the train "A" to "westbound 1100 m"
    Then the points "W3" show reverse within 8 s
    And the points "W2" show reverse within 2 s
    And the points "W1" show normal
    When traffic control routes the train "B" to "westbound.start"
    Then the crossing "Ferry-Road" is controlled for "B" within 3 s
    And the crossing "Ferry-Road" shows closed within 10 s
    And the path of the train "B" passes "Ferry-Road" within 3 s

  @req:UTCS-05
  Scenario Outline: Of two trains whose routes <conflict>, the second waits until the first has passed
    Given a "railcar" train "A" stands at "<start>" facing <heading>
    And a "railcar" train "B" stands at "westbound 1720 m" facing down
    When traffic control routes the train "A" to "<place>"
    Then the path of the train "A" passes "<passing>" within 12 s
    When traffic control routes the train "B" to "Junction"
    And I wait 3 s
    Then the path of the train "B" ends at least 0 m before "V2" for 8 s
    When the train "A" departs
    Then the path of the train "B" passes "W2" within 100 s

    Examples:
      | conflict | start        | heading | place           | passing      |
      | merge    | branch 360 m | down    | westbound 800 m | W3           |
      | cross    | E3           | up      | branch 600 m    | branch 160 m |

  @req:UTCS-05
  Scenario: Points stay as they are under a train, though the one behind needs them the other way
    Given a "commuter" train "A" stands at "eastbound 1600 m" facing up
    And a "railcar" train "B" stands at "Junction" facing up
    When traffic control routes the train "B" to "Harbour"
    Then the points "W1" show normal for 10 s
    When traffic control routes the train "A" to "eastbound 2000 m"
    And the train "A" departs
    Then the points "W1" show reverse within 40 s
    And the path of the train "B" passes "W1" within 3 s

  @req:UTCS-05
  Scenario: A path that has been cut back stays reserved
    Given a "railcar" train "A" stands at "E3" facing up
    And a "railcar" train "B" stands at "westbound 1720 m" facing down
    When traffic control routes the train "A" to "branch 600 m"
    Then the path of the train "A" passes "branch 160 m" within 12 s
    When traffic control routes the train "B" to "Junction"
    And the points "W1" fail
    Then the path of the train "A" ends at the safety margin before "W1" within "utcs-centre.reaction-time"
    And the path of the train "B" ends at least 0 m before "V2" for 20 s

  @req:UTCS-05
  Scenario: A train waits at its holding point while the route of the one ahead ends just beyond the points
    Given a "railcar" train "A" stands at "eastbound 1600 m" facing up
    And a "railcar" train "B" stands at "Junction" facing up
    When traffic control routes the train "B" to "eastbound.end"
    Then the path of the train "B" ends between 0 m and 2 m before "E3" within 5 s
    And the path of the train "B" ends between 0 m and 2 m before "E3" for 5 s
    When traffic control routes the train "A" to "eastbound.end"
    Then the path of the train "B" passes "W1" within 6 s

  @req:UTCS-05
  Scenario: A train does not enter the branch against one that must leave it
    Given a "railcar" train "A" stands at "branch 1330 m" facing down
    And a "railcar" train "B" stands at "Junction" facing up
    When traffic control routes the train "A" to "Junction"
    And I wait 3 s
    And traffic control routes the train "B" to "Harbour"
    Then the path of the train "A" passes "branch 1100 m" within 3 s
    And I wait 3 s
    And the path of the train "B" ends at least 0 m before "E3" for 8 s

  @req:UTCS-07
  Scenario: A reckless driver is kept to the restriction over the turnout, and stopped at the path's end
    Given a "railcar" train "A" stands at "eastbound 1050 m" facing up
    When traffic control routes the train "A" to "branch 200 m"
    And the train "A" departs
    And the driver of the train "A" is reckless
    Then the train "A" stops between 0 m and 40 m before "branch 350 m"
    And UTCS has braked the train "A"

  @req:UTCS-07
  Scenario: A restriction holds until the rear of a long train has left it
    Given a "commuter" train "A" stands at "branch 370 m" facing down
    When traffic control routes the train "A" to "westbound 1100 m"
    And the train "A" departs
    And the driver of the train "A" is reckless
    And the train "A" has reached the block "westbound/2"
    Then the speed of the train "A" is between 25 km/h and 40 km/h

  @req:UTCS-05
  Scenario: A new route that leaves the train's path is not taken
    Given a "railcar" train "A" stands at "Junction" facing up
    When traffic control routes the train "A" to "eastbound.end"
    Then the path of the train "A" passes "eastbound 1550 m" within 12 s
    When traffic control wrongly routes the train "A" to "Harbour"
    Then the points "W1" show normal for 8 s
    And the path of the train "A" ends at most 0 m before "eastbound 1550 m" for 2 s

  @req:UTCS-05
  Scenario Outline: A new route that <lack> is not taken, though the path has been cut back short of that
    Given a "railcar" train "A" stands at "Junction" facing up
    When traffic control routes the train "A" to "eastbound.end"
    Then the path of the train "A" passes "eastbound 1550 m" within 12 s
    When the points "W1" fail
    Then the path of the train "A" ends at the safety margin before "W1" within "utcs-centre.reaction-time"
    When traffic control wrongly routes the train "A" to "<place>"
    Then the centre calls the points "W1" to normal for 4 s
    When the points "W1" are repaired
    Then the path of the train "A" passes "eastbound 1550 m" within 10 s

    Examples:
      | lack                            | place            |
      | turns off                       | Harbour          |
      | lacks only the last way it held | eastbound 1420 m |

  @req:UTCS-03
  Scenario: A train that has run some way takes a new route, which turns off where its path has not yet been
    Given a "railcar" train "A" stands at "eastbound 880 m" facing up
    When the points "W1" fail
    And traffic control routes the train "A" to "eastbound.end"
    And the train "A" departs
    Then the path of the train "A" ends at the safety margin before "W1" within 40 s
    When I wait 25 s
    Then the centre has the rear of the train "A" where it is, within 3 s
    When traffic control routes the train "A" to "branch 600 m"
    And I wait 3 s
    And the points "W1" are repaired
    Then the path of the train "A" passes "branch 20 m" within 25 s
    And "utcs-centre" keeps its invariants for 3 s

  @req:UTCS-17
  Scenario: A claim that was made for one route does not serve for a new one
    Given a "railcar" train "A" stands at "Junction" facing up
    And a "railcar" train "B" stands at "westbound 1720 m" facing down
    When the points "W1" fail
    And traffic control routes the train "A" to "eastbound.end"
    And traffic control routes the train "B" to "Junction"
    Then the path of the train "A" ends at the safety margin before "W1" within 6 s
    And the path of the train "B" passes "W2" within 6 s
    When traffic control routes the train "A" to "Harbour"
    And I wait 2 s
    And the points "W1" are repaired
    Then the centre calls the points "W1" to normal for 6 s
    When the train "B" departs
    Then the path of the train "A" passes "W1" within 70 s

  @req:UTCS-01
  Scenario: It starts on an empty line, and forgets the last train when that has left
    Then "utcs-centre" keeps its invariants for 4 s
    Given a "railcar" train "A" stands at "westbound 100 m" facing down
    When traffic control routes the train "A" to "westbound.start"
    And the train "A" departs
    Then the train "A" arrives within 40 s
    And "utcs-centre" keeps its invariants for 5 s
    Given a "railcar" train "B" stands at "westbound 200 m" facing down
    When traffic control routes the train "B" to "westbound.start"
    Then the path of the train "B" passes "westbound 10 m" within 5 s
