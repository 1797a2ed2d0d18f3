@needs:utcs-centre
Feature: Each rule by itself
  On an ordinary layout one rule hides the lack of another. These tracks leave each to act alone.

  Background:
    Given the line "utcs-trial", whatever the profile says of it

  @req:UTCS-17
  Scenario Outline: Through <terminals> terminals, points stay locked <how>
    Given "utcs-centre" controls the line through <terminals> terminals
    And a "<type>" train "A" stands at "<first>" facing up
    When traffic control routes the train "A" to "main.end"
    Then the path of the train "A" passes "<points>" within 8 s
    Given a "railcar" train "B" stands at "<second>" facing up
    When traffic control routes the train "B" to "<end>"
    Then the points "<points>" show normal for 6 s
    When the points "<points>" fail
    Then "utcs-centre" keeps its invariants for 4 s
    When the points "<points>" are repaired
    And the train "A" departs
    Then the centre calls the points "<points>" to reverse within 60 s
    And the path of the train "B" passes "<points>" within 40 s

    Examples:
      | terminals   | how                                  | type     | first       | second       | end          | points |
      | radio       | in a path, for a train that merges   | railcar  | main 900 m  | feeder 700 m | main.end     | Merge  |
      | digital-atc | in a path, for a train that merges   | railcar  | main 900 m  | feeder 700 m | main.end     | Merge  |
      | radio       | under a train, for one that merges   | commuter | main 1200 m | feeder 700 m | main.end     | Merge  |
      | radio       | in a path, for a train that diverges | railcar  | main 1950 m | main 1850 m  | siding 600 m | Split  |

  @req:UTCS-17
  Scenario Outline: Only the diamond keeps the train on <second> waiting, and its points are not called meanwhile
    Given "utcs-centre" controls the line through radio terminals
    And a "railcar" train "A" stands at "<first> <place>" facing up
    And a "railcar" train "B" stands at "<second> 880 m" facing up
    When traffic control routes the train "A" to "<first>.end"
    Then the path of the train "A" passes "<first> 920 m" within 12 s
    When traffic control routes the train "B" to "<second>.end"
    And I wait 3 s
    Then the path of the train "B" ends between 0 m and "utcs-centre.path-tolerance" before "<signal>" for 4 s
    And the centre calls the points "Bay" to <call> for 2 s
    When the train "A" departs
    Then the path of the train "B" passes "<second> 1050 m" within 60 s

    Examples:
      | first | place | second | signal | call   |
      | north | 640 m | east   | E1     | none   |
      | east  | 880 m | north  | N1     | normal |

  @req:UTCS-04
  Scenario: Points and a crossing at the very end of a route are not called, and end the path
    Given "utcs-centre" controls the line
    And a "railcar" train "A" stands at "main 1900 m" facing up
    And a "railcar" train "B" stands at "main 2900 m" facing up
    And a "railcar" train "C" stands at "main 900 m" facing up
    Then the path of the train "A" ends at the safety margin before "Split" within 6 s
    And the path of the train "B" ends at the safety margin before "First-Lane" within 3 s
    And the path of the train "C" ends at the safety margin before "Merge" within 3 s
    And "utcs-centre" keeps its invariants for 3 s

  @req:UTCS-04 @req:UTCS-10
  Scenario: A crossing is not called for a train that is far off, or held by another
    Given "utcs-centre" controls the line through radio terminals
    And a "railcar" train "A" stands at "main 3300 m" facing down
    And a "railcar" train "B" stands at "main 3180 m" facing down
    And a "railcar" train "C" stands at "main 100 m" facing up
    When traffic control routes the train "A" to "main 2600 m"
    And traffic control routes the train "C" to "main 2400 m"
    Then the crossing "Second-Lane" is controlled for no train for 6 s
    And the crossing "First-Lane" is controlled for no train for 1 s

  @req:UTCS-06
  Scenario Outline: Of two crossings close together, <crossing> ends the path of a train heading <heading>
    Given "utcs-centre" controls the line through radio terminals
    And a "railcar" train "A" stands at "<start>" facing <heading>
    When the terminal of the crossing "<crossing>" also lists a train that is not on the line
    And traffic control routes the train "A" to "<end>"
    Then the path of the train "A" passes "<crossing>" within 30 s
    When a car stalls on the crossing "<crossing>"
    Then the path of the train "A" ends at the safety margin before "<crossing>" within "utcs-centre.reaction-time"
    When the car has left the crossing "<crossing>"
    And the train "A" departs
    Then the crossing "<crossing>" is controlled for "no train" within 60 s

    Examples:
      | crossing    | start       | heading | end         |
      | Second-Lane | main 2900 m | up      | main.end    |
      | First-Lane  | main 3200 m | down    | main 2600 m |

  @req:UTCS-17
  Scenario Outline: A road over two tracks is closed for each train that needs it, and <first> passes first
    Given "utcs-centre" controls the line through <terminals> terminals
    And a "railcar" train "A" stands at "left 440 m" facing up
    And a "railcar" train "B" stands at "right 560 m" facing down
    When traffic control routes the train "A" to "left.end"
    Then the path of the train "A" passes "left 500 m" within 16 s
    When traffic control routes the train "B" to "right.start"
    Then the crossing "Wide-Road/left" is controlled for "A, B" within 4 s
    And the path of the train "B" passes "right 500 m" within 3 s
    When a car stalls on the crossing "Wide-Road/left"
    Then the path of the train "B" ends at the safety margin before "right 500 m" within "utcs-centre.reaction-time"
    When the car has left the crossing "Wide-Road/left"
    And the train "<first>" departs
    Then the crossing "Wide-Road/left" is controlled for "<second>" within 40 s
    When the train "<second>" departs
    Then the crossing "Wide-Road/left" is controlled for "no train" within 40 s

    Examples:
      | terminals   | first | second |
      | radio       | A     | B      |
      | digital-atc | B     | A      |

  @req:UTCS-18
  Scenario Outline: A crossing stays called for a train whose path is cut back short of it by <cause>
    Given "utcs-centre" controls the line through <terminals> terminals
    And a "railcar" train "A" stands at "main 1940 m" facing up
    When traffic control routes the train "A" to "main 2400 m"
    Then the path of the train "A" passes "Far-Lane" within 30 s
    When <fault>
    Then the path of the train "A" is cut back to the safety margin before "<place>" when the last report lapses
    And "utcs-centre" keeps its invariants for 4 s
    And the crossing "Far-Lane" is controlled for "A" within 1 s

    Examples:
      | cause               | terminals   | fault                                      | place     |
      | points              | radio       | the points "Split" fail                    | Split     |
      | another crossing    | radio       | a car stalls on the crossing "Near-Lane"   | Near-Lane |
      | a lack of occupancy | digital-atc | the terminal of the train "A" falls silent | Split     |

  @req:UTCS-07
  Scenario Outline: A path heading <heading> ends where its 65th restriction would begin
    Given "utcs-centre" controls the line through radio terminals
    And a "railcar" train "A" stands at "<start>" facing <heading>
    When traffic control routes the train "A" to "<end>"
    Then the path of the train "A" ends between 0 m and "utcs-centre.path-tolerance" before "<place>" within 6 s
    When the train "A" departs
    Then the path of the train "A" passes "<beyond>" within 60 s

    Examples:
      | heading | start           | end             | place           | beyond          |
      | up      | patchwork 90 m  | patchwork.end   | patchwork 226 m | patchwork 240 m |
      | down    | patchwork 370 m | patchwork.start | patchwork 232 m | patchwork 220 m |

  @req:UTCS-01
  Scenario Outline: Through <terminals> terminals, a <type> train runs down a steep fall and is not braked
    Given "utcs-centre" controls the line through <terminals> terminals
    And a "<type>" train "A" stands at "fast 450 m" facing up
    When traffic control routes the train "A" to "fast.end"
    And the train "A" departs
    And I wait <time>
    Then the speed of the train "A" is at least <speed>
    And UTCS has not braked the train "A"

    Examples:
      | terminals   | type       | time | speed    |
      | radio       | high-speed | 80 s | 160 km/h |
      | digital-atc | high-speed | 80 s | 160 km/h |
      | radio       | freight    | 50 s | 40 km/h  |

  @req:UTCS-01
  Scenario: Each of 64 trains gets a path
    Given "utcs-centre" controls the line through radio terminals
    And 64 "railcar" trains stand on the track "fast" facing up, the first at 1080 m and each 100 m further on
    When traffic control routes the train "64" to "fast.end"
    Then the path of the train "64" passes "fast 7675 m" within 6 s
    And the path of the train "63" ends at the safety margin behind the train "64" within 3 s
    And "utcs-centre" keeps its invariants for 4 s
