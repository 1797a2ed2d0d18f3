@needs:ats-p
Feature: ATS-P
  A transponder gives the distance to the signal, and the unit makes a pattern for its own train.
  From v it needs 10 m + T × v + v² / 2a. The commuter train, which plays the express, has 2 s and 0.778 m/s².
  The goods train has 6.25 s and 0.28 m/s².

  @req:ATP-08
  Scenario Outline: The same 400 m allow a <type> train <level>, and less on a fall
    Given the unit is on the test stand as a "<type>" train
    When the ground sends "limit 160 km/h, distance 400 m"
    Then the unit allows <level> ± 1 km/h
    When the ground sends "limit 160 km/h, distance 400 m, fall 15 ‰"
    Then the unit allows <falling> ± 1 km/h

    Examples:
      | type     | level   | falling |
      | commuter | 83 km/h | 75 km/h |
      | freight  | 47 km/h | 33 km/h |

  @req:ATP-08
  Scenario Outline: A <type> train with a sleeping driver is braked at its own pattern, and stops at the signal
    Given the line "atp-trial", whatever the profile says of it
    And a "<type>" train "A" stands at "<start>" facing up
    And the unit protects the train "A"
    And the ground equipment holds the signal "S2" at stop
    When the protected train sets off at <speed>
    Then the unit first brakes the train <needed> ± 20 m before "S2"
    And the train "A" stops between 0 m and "ats-p.stopping-window" before "S2"
    And the unit has used only the service brake

    Examples:
      | type     | start      | speed   | needed |
      | commuter | main 270 m | 90 km/h | 462 m  |
      | freight  | main 380 m | 45 km/h | 367 m  |

  @req:ATP-09
  Scenario: The line speed and a restriction are enforced
    Given the unit is on the test stand
    Then the service brake enforces each of these:
      | word                                                                   | permitted | free at  | braked at |
      | limit 110 km/h, distance 4000 m                                        | 110 km/h  | 107 km/h | 111 km/h  |
      | limit 110 km/h, distance 4000 m, slow-length 400 m, slow-speed 45 km/h | 45 km/h   | 42 km/h  | 46 km/h   |
      | limit 200 km/h, distance 4000 m                                        | 160 km/h  | 157 km/h | 161 km/h  |

  @req:ATP-09
  Scenario: A pattern leads down to a restriction, which holds until the rear has left it
    At 10 m/s, a restriction of 20 m and a train of 42 m take 6.2 s.

    Given the unit is on the test stand as a "railcar" train
    When the ground sends "limit 100 km/h, distance 4000 m, slow-start 200 m, slow-length 20 m, slow-speed 45 km/h"
    Then the unit allows 66 km/h ± 1 km/h
    When the stand runs at 36 km/h
    Then the unit applies no brake for 800 ms
    When the ground sends "limit 110 km/h, distance 4000 m, slow-length 20 m, slow-speed 45 km/h"
    Then "ats-p.permitted" stays 45 km/h from 500 ms to 5.9 s after the stimulus
    And "ats-p.permitted" becomes 110 km/h between 5.9 s and 6.6 s

  @req:ATP-09
  Scenario: The crossing closes at its approach for a train that will pass
    Given the line "atp-trial", whatever the profile says of it
    And a "railcar" train "A" stands at "main 2750 m" facing up
    And the unit protects the train "A"
    When the protected train sets off at 55 km/h
    Then the crossing "X1" begins to close with the train 400 m ± 10 m before it
    And "ats-p.stopping" is false

  @req:ATP-09
  Scenario: It stays open for a train that will call, until that stands at the halt
    Given the line "atp-trial", whatever the profile says of it
    And a "railcar" train "A" stands at "main 2750 m" facing up
    And the unit protects the train "A"
    And the driver tells the unit that the train will call
    When the protected train sets off at 55 km/h
    And the driver of the train "A" is timetable
    Then the crossing "X1" begins to close with the train 220 m ± 10 m before it
    And "ats-p.stopping" is true
