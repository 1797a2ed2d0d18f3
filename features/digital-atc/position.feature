@needs:atc-on-board
Feature: Where an on-board unit believes the train to be

  Background:
    Given the line "atc-trial", whatever the profile says of it

  @req:DATC-06
  Scenario: It creeps until a transponder sets its position
    Given a "commuter" train "A" stands at "main 1235 m" facing up
    When "atc-on-board" is switched on in the train "A"
    Then the unit permits 15 km/h ± 0.1 km/h
    And "atc-on-board.located" is false
    When the train "A" runs to "main 1265 m"
    And the train "A" has stopped
    Then the unit puts the train 0 m ± 2 m further on than it is

  @req:DATC-06
  Scenario: It counts pulses from one block into the next
    Given a "commuter" train "A" stands at "main 3330 m" facing up
    And "atc-on-board" supervises the train "A"
    When the train "A" is under way at 70 km/h
    And the train "A" runs to "main 3630 m"
    Then the unit puts the train 0 m ± 2 m further on than it is

  # Wheels that are worn by 3 % count 3.1 % too much: 9.9 m in 320 m, and 2.2 m in the last 70 m.
  @req:DATC-06
  Scenario Outline: With worn wheels, and the transponder <dead> dead
    Given a "commuter" train "A" stands at "main 3000 m" facing up
    And the wheels of the train "A" are worn by 3 %
    And the transponder "<dead>" is dead
    And "atc-on-board" supervises the train "A"
    When the train "A" is under way at 70 km/h
    And the train "A" runs to "main 3320 m"
    Then the unit puts the train <error> ± 2 m further on than it is

    Examples:
      | dead | error |
      | T1   | 2.2 m |
      | T4   | 9.9 m |

  @req:DATC-06
  Scenario: Without its tachometer it falls safe
    Given a "commuter" train "A" stands at "main 3000 m" facing up
    And "atc-on-board" supervises the train "A"
    When the frames that carry "atc-on-board.pulses" are cut
    Then the emergency brake applies within 1.5 s, because of tachometer

  @req:DATC-07
  Scenario Outline: It stops the train short with <trouble>
    Given a "commuter" train "A" stands at "main <start>" facing up
    And a "commuter" train "B" stands at "main 3550 m" facing up
    And the wheels of the train "A" are worn by <wear>
    And the train "A" has an adhesion of <adhesion>
    And the transponder "T4" is dead
    And "atc-on-board" supervises the train "A"
    When the train "A" is under way at <speed>
    And the driver of the train "A" is <driver>
    Then the train "A" stops between 0 m and 50 m before "S11"

    Examples: The last transponder is missed in each
      | trouble         | start  | speed   | wear | adhesion | driver   |
      | worn wheels     | 3020 m | 60 km/h | 5 %  | 0.33     | asleep   |
      | slipping wheels | 3130 m | 20 km/h | 0 %  | 0.1      | reckless |
      | sliding wheels  | 2850 m | 85 km/h | 0 %  | 0.075    | asleep   |

  @req:DATC-06
  Scenario: A unit that wakes without its tachometer keeps the emergency brake on
    Given a "commuter" train "A" stands at "main 3000 m" facing up
    And "atc-on-board" supervises the train "A"
    When the frames that carry "atc-on-board.pulses" are cut
    And "atc-on-board" loses power for 500 ms
    And I wait 3.5 s
    Then "atc-on-board.accepted" is at least 1
    And "atc-on-board.emergency" stays true for 1 s

  # The train is 100 m from the end of 204, and each circuit is 300 m long.
  @req:DATC-06
  Scenario Outline: A transponder of <where> <effect>
    Given a "commuter" train "A" stands at "main 2900 m" facing up
    And "atc-on-board" supervises the train "A"
    When I set these together:
      | atc-on-board.fix-unit    | 2         |
      | atc-on-board.fix-circuit | <circuit> |
      | atc-on-board.fix-to-go   | 290 m     |
    And I wait 600 ms
    Then "atc-on-board.to-go" is <to go> ± 1 m

    Examples:
      | where                  | effect            | circuit | to go |
      | the next circuit       | sets the position | 5       | -10 m |
      | the circuit after next | is ignored        | 6       | 100 m |
      | the circuit behind     | is ignored        | 3       | 100 m |
