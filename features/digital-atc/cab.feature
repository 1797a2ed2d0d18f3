@needs:atc-on-board
Feature: What the cab shows

  Background:
    Given the line "atc-trial", whatever the profile says of it

  @req:DATC-11
  Scenario: The approach lamp comes before the brake
    Given a "commuter" train "A" stands at "main 2960 m" facing up
    And a "commuter" train "B" stands at "main 3550 m" facing up
    And "atc-on-board" supervises the train "A"
    When the train "A" is under way at 60 km/h
    Then the approach lamp warns of the brake

  # 180 m before a stopping point, 10 m + 2 s × v + v² / (2 × 0.78 m/s²) gives 53 km/h.
  @req:DATC-12
  Scenario Outline: <where>, the lamp at <lamp> is lit
    Given a "commuter" train "A" stands at "main <place>" facing up
    And a "commuter" train "B" stands at "main 3550 m" facing up
    And "atc-on-board" supervises the train "A"
    Then the cab shows <lamp>

    Examples:
      | where                     | place  | lamp     |
      | Under a limit of 120 km/h | 500 m  | 110 km/h |
      | Under a limit of 90 km/h  | 1600 m | 90 km/h  |
      | On the curve              | 4000 m | 60 km/h  |
      | On a pattern              | 3120 m | 50 km/h  |

  @req:DATC-12 @req:DATC-13
  Scenario: Braking to a stand shows the red zero, and why
    Given a "commuter" train "A" stands at "main 3050 m" facing up
    And a "commuter" train "B" stands at "main 3550 m" facing up
    And "atc-on-board" supervises the train "A"
    When the train "A" is under way at 60 km/h
    And ATC applies the brake
    Then the cab shows 0 km/h
    And the monitor shows pattern braking, because of stopping-point

  @req:DATC-12 @req:DATC-13
  Scenario: Braking for the curve shows its limit, and why
    Given a "commuter" train "A" stands at "main 3620 m" facing up
    And "atc-on-board" supervises the train "A"
    When the train "A" is under way at 85 km/h
    And ATC applies the brake
    Then the cab shows 60 km/h
    And the monitor shows pattern braking, because of curve

  @req:DATC-13
  Scenario: The monitor gives the distance to the stopping point
    Given a "commuter" train "A" stands at "main 2800 m" facing up
    And a "commuter" train "B" stands at "main 3550 m" facing up
    And "atc-on-board" supervises the train "A"
    Then the monitor shows 500 m ± 2 m to the stopping point
    And the monitor shows none braking, because of none
    When the block "main/11" fails
    And I wait 500 ms
    Then the monitor shows 200 m ± 2 m to the stopping point
    When the ATC messages stop
    Then the unit does without valid messages, and falls safe
    And the monitor shows emergency braking, because of no-message

  @req:DATC-13
  Scenario: Braking under a limit is shown as ceiling braking
    Given a "commuter" train "A" stands at "main 3950 m" facing up
    And "atc-on-board" supervises the train "A"
    When the train "A" is under way at 55 km/h
    And the driver of the train "A" is reckless
    Then "atc-on-board.braking" becomes ceiling within 8 s

  @req:DATC-11
  Scenario: Far from any pattern, the approach lamp is dark
    Given a "commuter" train "A" stands at "main 500 m" facing up
    And "atc-on-board" supervises the train "A"
    When the train "A" is under way at 60 km/h
    Then "atc-on-board.approach-lamp" stays false for 2 s

  @req:DATC-13
  Scenario: Until it has a valid message, a unit that wakes shows no stopping point
    Given a "commuter" train "A" stands at "main 2800 m" facing up
    And "atc-on-board" supervises the train "A"
    When the ATC messages stop
    And "atc-on-board" loses power for 500 ms
    And I wait 2 s
    Then the emergency brake stays on for 1 s, because of no-message
    And the monitor shows 0 m ± 0.5 m to the stopping point
    And "atc-on-board.permitted" is 0 km/h
    And "atc-on-board.stop" is 0
    And "atc-on-board.located" is false
    When the ATC messages are right again
    Then "atc-on-board.emergency" becomes false within 1.5 s
