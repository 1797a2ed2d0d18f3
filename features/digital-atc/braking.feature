@needs:atc-on-board
Feature: Braking by the pattern
  The driver is asleep, so only ATC brakes the train. Where it stops is the line's physics.

  Background:
    Given the line "atc-trial", whatever the profile says of it

  @req:DATC-08
  Scenario: It follows the pattern in its database, whatever that is
    Given a "commuter" train "A" stands at "main 3020 m" facing up
    And a "commuter" train "B" stands at "main 3550 m" facing up
    And the stopping patterns of the train "A" are moved back by 100 m
    And "atc-on-board" supervises the train "A"
    When the train "A" is under way at 45 km/h
    Then the train "A" stops between 100 m and 120 m before "S11"

  @req:DATC-09
  Scenario Outline: One application stops the train <where>
    Given a "commuter" train "A" stands at "main <start>" facing up
    And a "commuter" train "B" stands at "main <ahead>" facing up
    And "atc-on-board" supervises the train "A"
    When the train "A" is under way at 70 km/h
    Then the brake is applied once, and keeps the speed 0 km/h ± 5 km/h from the pattern
    And the train "A" stops between 5 m and 20 m before "<signal>"

    Examples:
      | where        | start  | ahead  | signal |
      | on the level | 2960 m | 3550 m | S11    |
      | downhill     | 5300 m | 5950 m | S19    |

  # The train ends some 180 m from its stopping point, where the pattern permits 53 km/h.
  @req:DATC-09
  Scenario: Below the pattern the brake stays off
    Given a "commuter" train "A" stands at "main 3090 m" facing up
    And a "commuter" train "B" stands at "main 3550 m" facing up
    And "atc-on-board" supervises the train "A"
    When the train "A" is under way at 50 km/h
    Then the brakes stay off for 2 s

  # The pattern permits 60 km/h at 220 m.
  @req:DATC-10
  Scenario: Well above the pattern, it steps up to full service
    Given a "commuter" train "A" stands at "main 3080 m" facing up
    And a "commuter" train "B" stands at "main 3550 m" facing up
    And "atc-on-board" supervises the train "A"
    When the train "A" is under way at 66 km/h
    Then the brake rises notch by notch to full service, and is eased before the stand
    And the train "A" stops between 0 m and 20 m before "S11"

  @req:DATC-14
  Scenario: It brakes for the curve, and holds a reckless driver to its 60 km/h
    Given a "commuter" train "A" stands at "main 3600 m" facing up
    And "atc-on-board" supervises the train "A"
    When the train "A" is under way at 85 km/h
    And the train "A" enters the circuit "302"
    Then the speed of the train "A" is between 50 km/h and 60 km/h
    When the driver of the train "A" is reckless
    And I wait 8 s
    Then the speed of the train "A" is between 50 km/h and 60 km/h

  @req:DATC-14
  Scenario: A train within the limit of the curve is left alone
    Given a "commuter" train "A" stands at "main 3850 m" facing up
    And "atc-on-board" supervises the train "A"
    When the train "A" is under way at 57 km/h
    And the train "A" enters the circuit "302"
    Then the brakes stay off for 2 s
    And ATC has not braked the train "A"

  @req:DATC-14
  Scenario Outline: At the turnout, on the route <route>
    Given a "commuter" train "A" stands at "Centre" facing up
    And the route "<route>" is set
    And the signal "S8" shows proceed within 5 s
    And "atc-on-board" supervises the train "A"
    When the train "A" is under way at 70 km/h
    And the train "A" enters the circuit "<circuit>"
    Then the speed of the train "A" is <speed>

    Examples:
      | route  | circuit | speed                       |
      | branch | 208     | between 35 km/h and 45 km/h |
      | main   | 204     | 70 km/h ± 0.1 km/h          |

  @req:DATC-09
  Scenario: A train that stands at its stopping point is held until that moves on
    Given a "commuter" train "A" stands at "main 2992 m" facing up
    And "atc-on-board" supervises the train "A"
    When every ATC message has the stop-unit 2
    And every ATC message has the stop-circuit 4
    And I wait up to 5 s until "atc-on-board.notch" is at least 1
    Then "atc-on-board.notch" stays at least 1 for 2 s
    When the ATC messages are right again
    And I wait up to 5 s until "atc-on-board.notch" is 0
    Then the brakes stay off for 1 s

  # The pattern permits 53 km/h at 180 m.
  @req:DATC-09
  Scenario: Far above the pattern, the emergency brake applies
    Given a "commuter" train "A" stands at "main 3120 m" facing up
    And a "commuter" train "B" stands at "main 3550 m" facing up
    And "atc-on-board" supervises the train "A"
    When the train "A" is under way at 85 km/h
    Then the emergency brake applies within 1.5 s, because of overrun

  @req:DATC-09
  Scenario: A slow train that passes its stopping point gets the emergency brake
    Given a "commuter" train "A" stands at "main 2996 m" facing up
    And "atc-on-board" supervises the train "A"
    And every ATC message has the circuit 4
    When the train "A" is under way at 16 km/h
    And every ATC message has the stop-unit 2
    And every ATC message has the stop-circuit 4
    Then the emergency brake applies within 2.5 s, because of overrun
