Feature: Traffic under UTCS
  Every monitor is on throughout.

  @needs:utcs-centre @needs:point-machine @needs:level-crossing @req:UTCS-04
  Scenario: The centre routes a train over a point machine and a level crossing that are devices
    Given the points are detected normal
    And the line "single-line", whatever the profile says of it
    And "point-machine" works the points "W2"
    And "level-crossing" works the crossing "Mill-Lane"
    And "utcs-centre" controls the line
    And a "railcar" train "A" stands at "main 3040 m" facing down
    When traffic control routes the train "A" to "loop 440 m"
    And the train "A" departs
    Then the crossing "Mill-Lane" shows closed within 15 s
    And the points "W2" show reverse within 60 s
    And the train "A" arrives within 2 min
    And the crossing "Mill-Lane" shows open within 30 s

  @needs:utcs-centre @req:UTCS-05
  Scenario: Mixed traffic through the junction, under faults, has no breach and no deadlock
    Given the line "junction", whatever the profile says of it
    And "utcs-centre" controls the line
    And these services run:
      | train    | from             | facing | to                       | every  |
      | railcar  | eastbound 250 m  | up     | Harbour, westbound.start | 12 min |
      | commuter | westbound 2650 m | down   | westbound.start          | 6 min  |
      | commuter | eastbound 250 m  | up     | eastbound.end            | 6 min  |
      | freight  | westbound 2650 m | down   | westbound.start          | 20 min |
    When for "utcs-centre.traffic-time", 5 % of the datagrams are lost, 2 % are late and 2 % are replayed, points fail and cars stall
    Then with no more trains coming, all have finished their runs within 20 min
