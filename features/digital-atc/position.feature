@needs:atc-on-board
Feature: Where an on-board unit believes the train to be

  @req:DATC-06
  Scenario: It creeps until a transponder sets its position
    Given the site of "atc-on-board"
    And the train "A" stands 15 m before a transponder
    When "atc-on-board" is switched on in the train "A"
    Then the unit permits "atc-on-board.unlocated-speed" ± 0.1 km/h
    And "atc-on-board.located" is false
    When the train "A" is under way at 11 km/h
    And the train "A" has run 20 m
    And the train "A" applies the service brake
    Then the unit puts the train 0 m ± "atc-on-board.position-tolerance" further on than it is

  @req:DATC-06
  Scenario: Without a position it holds a reckless driver to a creep, into the next circuit
    Given the site of "atc-on-board"
    And the train "A" stands 20 m before the end of a circuit, on open line
    And every transponder is dead
    When "atc-on-board" is switched on in the train "A"
    And the train "A" is under way at 10 km/h
    And the driver of the train "A" is reckless
    Then "atc-on-board.reason" becomes no-position within 8 s
    When I wait up to 30 s until "atc-on-board.notch" is 0
    And ATC applies the brake
    And I wait up to 30 s until "atc-on-board.notch" is 0
    And the train "A" has run 30 m
    Then the unit takes the circuit 1 ahead for its block

  @req:DATC-06
  Scenario: Without a position, its own circuit as the stopping point holds the train
    Given the site of "atc-on-board"
    And the train "A" stands 190 m before the end of a circuit, on open line
    When "atc-on-board" is switched on in the train "A"
    And the stopping point is 0 circuits ahead
    Then the unit permits 0 km/h ± 0.1 km/h
    And "atc-on-board" keeps its invariants for 2 s

  @req:DATC-06
  Scenario: It counts pulses from one block into the next
    Given the site of "atc-on-board"
    And the train "A" stands 100 m before the end of a circuit, on open line
    And every transponder is dead
    And "atc-on-board" supervises the train "A"
    When the train "A" is under way at 70 km/h
    And the train "A" has run 130 m
    And the train "A" applies the service brake
    Then the unit puts the train 0 m ± "atc-on-board.position-tolerance" further on than it is

  @req:DATC-06
  Scenario: Until the next circuit's message comes, the distance to go is negative
    Given the site of "atc-on-board"
    And the train "A" stands 8 m before the end of a circuit, on open line
    And "atc-on-board" supervises the train "A"
    When every ATC message names the circuit 0 ahead, and the stopping point 2 ahead
    And the train "A" is under way at 40 km/h
    Then "atc-on-board.to-go" becomes below -10 m within 4 s
    When the ATC messages are right again
    Then the unit takes the circuit 1 ahead for its block
    And "atc-on-board" keeps its invariants for 1 s

  # Wheels that are worn by 3 % count 3.1 % too much: 9.9 m in 320 m, and 2.2 m in the last 70 m.
  @req:DATC-06
  Scenario Outline: With worn wheels, and the transponder <dead> dead
    Given the line "atc-trial", whatever the profile says of it
    And a "commuter" train "A" stands at "main 3000 m" facing up
    And the wheels of the train "A" are worn by 3 %
    And the transponder "<dead>" is dead
    And "atc-on-board" supervises the train "A"
    When the train "A" is under way at 70 km/h
    And the train "A" runs to "main 3320 m"
    Then the unit puts the train <error> ± "atc-on-board.position-tolerance" further on than it is

    Examples:
      | dead | error |
      | T1   | 2.2 m |
      | T4   | 9.9 m |

  @req:DATC-06
  Scenario: Without its tachometer it falls safe
    Given the site of "atc-on-board"
    And the train "A" stands 100 m before the end of a circuit, on open line
    And "atc-on-board" supervises the train "A"
    When the frames that carry "atc-on-board.pulses" are cut
    Then the emergency brake applies after the tachometer time

  @req:DATC-06
  Scenario: Corrupted samples are as good as none
    Given the site of "atc-on-board"
    And the train "A" stands 100 m before the end of a circuit, on open line
    And "atc-on-board" supervises the train "A"
    When every frame to "atc-on-board.vehicle" is corrupted
    Then the emergency brake applies after the tachometer time

  @req:DATC-06
  Scenario: A few lost samples cost no distance
    Given the site of "atc-on-board"
    And the train "A" stands 100 m before the end of a circuit, on open line
    And every transponder is dead
    And "atc-on-board" supervises the train "A"
    When the train "A" is under way at 30 km/h
    And I wait 1 s
    And the next 6 frames to "atc-on-board.vehicle" are deleted
    Then the brakes stay off for 2 s
    When the train "A" applies the service brake
    Then the unit puts the train 0 m ± "atc-on-board.position-tolerance" further on than it is

  @req:DATC-07
  Scenario Outline: It stops the train short with <trouble>
    Given the site of "atc-on-board"
    And the train "A" stands <lead> short of its stopping pattern at <speed>, on the level
    And the wheels of the train "A" are worn by <wear>
    And the train "A" has an adhesion of <adhesion>
    And every transponder is dead
    And "atc-on-board" supervises the train "A"
    When the train "A" is under way at <speed>
    And the driver of the train "A" is <driver>
    Then the train "A" stops between 0 m and "atc-on-board.poor-stop-furthest" before its stopping point

    Examples: Each transponder is missed
      | trouble         | lead  | speed   | wear | adhesion | driver   |
      | worn wheels     | 3.5 s | 60 km/h | 5 %  | 0.33     | asleep   |
      | slipping wheels | 23 s  | 20 km/h | 0 %  | 0.1      | reckless |
      | sliding wheels  | 1.5 s | 85 km/h | 0 %  | 0.075    | asleep   |

  @req:DATC-06
  Scenario: A unit that wakes without its tachometer keeps the emergency brake on
    Given the site of "atc-on-board"
    And the train "A" stands 100 m before the end of a circuit, on open line
    And "atc-on-board" supervises the train "A"
    When the frames that carry "atc-on-board.pulses" are cut
    And "atc-on-board" loses power for 500 ms
    And I wait "atc-on-board.start-time"
    And I wait 1.5 s
    Then "atc-on-board.accepted" is at least 1
    And "atc-on-board.emergency" stays true for 1 s

  @req:DATC-06
  Scenario Outline: A transponder of <where> <effect>
    Given the site of "atc-on-board"
    And the train "A" stands 100 m before the end of a circuit, on open line
    And "atc-on-board" supervises the train "A"
    When a transponder gives the circuit <count> ahead, 10 m from its start
    Then "atc-on-board.to-go" is <to go> ± "atc-on-board.fix-tolerance"

    Examples:
      | where                  | effect            | count | to go |
      | the next circuit       | sets the position | 1     | -10 m |
      | the circuit after next | is ignored        | 2     | 100 m |
      | the circuit behind     | is ignored        | -1    | 100 m |

  @req:DATC-06
  Scenario Outline: A transponder of the next circuit, <where> reach, leaves <to go> to go
    Given the site of "atc-on-board"
    And the train "A" stands with the next circuit <where> its reach
    And "atc-on-board" supervises the train "A"
    When a transponder gives the circuit 1 ahead, 10 m from its start
    Then "atc-on-board.to-go" is <to go>

    Examples:
      | where  | to go     |
      | within | below 0 m |
      | beyond | above 0 m |

  @req:DATC-06
  Scenario: A damaged transponder telegram is ignored
    Given the site of "atc-on-board"
    And the train "A" stands 100 m before the end of a circuit, on open line
    And "atc-on-board" supervises the train "A"
    When the next frame to "atc-on-board.transponder" is corrupted
    And a transponder gives the circuit 1 ahead, 10 m from its start
    Then "atc-on-board.to-go" is 100 m ± "atc-on-board.fix-tolerance"
