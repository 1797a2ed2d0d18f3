@needs:atc-on-board
Feature: What the cab shows

  @req:DATC-11
  Scenario: The approach lamp comes before the brake
    Given the site of "atc-on-board"
    And the train "A" stands 7 s short of its stopping pattern at 60 km/h, on the level
    And "atc-on-board" supervises the train "A"
    When the train "A" is under way at 60 km/h
    Then the approach lamp warns of the brake

  @req:DATC-12
  Scenario Outline: <where>, the lamp at <lamp> is lit
    Given the line "atc-trial", whatever the profile says of it
    And a "commuter" train "A" stands at "main <place>" facing up
    And "atc-on-board" supervises the train "A"
    Then the cab shows <lamp>

    Examples:
      | where                     | place  | lamp     |
      | Under a limit of 120 km/h | 500 m  | 110 km/h |
      | Under a limit of 90 km/h  | 1600 m | 90 km/h  |
      | On the curve              | 4000 m | 60 km/h  |

  @req:DATC-12
  Scenario Outline: <where>, the lamp at <lamp> is lit
    Given the site of "atc-on-board"
    And the train "A" stands where its stopping pattern permits <speed>
    And "atc-on-board" supervises the train "A"
    Then the cab shows <lamp>
    And the unit permits <speed> ± 0.5 km/h

    Examples:
      | where            | speed   | lamp    |
      | On a pattern     | 54 km/h | 50 km/h |
      | Low on a pattern | 16 km/h | 15 km/h |

  @req:DATC-12 @req:DATC-13
  Scenario: Braking to a stand shows the red zero, and why
    Given the site of "atc-on-board"
    And the train "A" stands 2 s short of its stopping pattern at 60 km/h, on the level
    And "atc-on-board" supervises the train "A"
    When the train "A" is under way at 60 km/h
    And ATC applies the brake
    Then the cab shows 0 km/h
    And the monitor shows pattern braking, because of stopping-point

  @req:DATC-12 @req:DATC-13
  Scenario: Braking for the curve shows its limit, and why
    Given the line "atc-trial", whatever the profile says of it
    And a "commuter" train "A" stands at "main 3620 m" facing up
    And "atc-on-board" supervises the train "A"
    When the train "A" is under way at 85 km/h
    And ATC applies the brake
    Then the cab shows 60 km/h
    And the monitor shows pattern braking, because of curve

  @req:DATC-13
  Scenario: The monitor gives the distance to the stopping point
    Given the site of "atc-on-board"
    And the train "A" stands 190 m before the end of a circuit, on open line
    And "atc-on-board" supervises the train "A"
    When the stopping point is 1 circuit ahead
    Then the unit takes the circuit 1 ahead for its stop
    And "atc-on-board" keeps its invariants for 1 s
    And the monitor shows none braking, because of none
    When the stopping point is 0 circuits ahead
    Then the monitor shows 190 m ± "atc-on-board.position-tolerance" to the stopping point
    When the ATC messages stop
    Then the unit does without valid messages, and falls safe
    And the monitor shows emergency braking, because of no-message

  @req:DATC-13
  Scenario: Braking under a limit is shown as ceiling braking
    Given the line "atc-trial", whatever the profile says of it
    And a "commuter" train "A" stands at "main 3950 m" facing up
    And "atc-on-board" supervises the train "A"
    When the train "A" is under way at 55 km/h
    And the driver of the train "A" is reckless
    Then "atc-on-board.braking" becomes ceiling within 8 s

  @req:DATC-11
  Scenario: Far from any pattern, the approach lamp is dark
    Given the site of "atc-on-board"
    And the train "A" stands 100 m before the end of a circuit, on open line
    And "atc-on-board" supervises the train "A"
    When the train "A" is under way at 60 km/h
    Then "atc-on-board.approach-lamp" stays false for 2 s

  @req:DATC-11
  Scenario: The approach lamp goes dark when the stopping point moves on, and warns again
    Given the site of "atc-on-board"
    And the train "A" stands 190 m before the end of a circuit, on open line
    And "atc-on-board" supervises the train "A"
    When the train "A" is under way at 45 km/h
    And the stopping point is 0 circuits ahead
    And I wait until "atc-on-board.approach-lamp" is true
    And the stopping point is 2 circuits ahead
    Then "atc-on-board.approach-lamp" becomes false within "atc-on-board.reaction-time"
    When the stopping point is 0 circuits ahead
    Then "atc-on-board.approach-lamp" becomes true within "atc-on-board.reaction-time"

  @req:DATC-13
  Scenario: Until it has a valid message, a unit that wakes shows no stopping point
    Given the site of "atc-on-board"
    And the train "A" stands 100 m before the end of a circuit, on open line
    And "atc-on-board" supervises the train "A"
    When the ATC messages stop
    And "atc-on-board" loses power for 500 ms
    And I wait "atc-on-board.start-time"
    Then the emergency brake stays on for 1 s, because of no-message
    And the monitor shows 0 m ± 0.5 m to the stopping point
    And "atc-on-board.permitted" is 0 km/h
    And "atc-on-board.stop" is 0
    And "atc-on-board.located" is false
    When the ATC messages are right again
    Then the emergency brake comes off
