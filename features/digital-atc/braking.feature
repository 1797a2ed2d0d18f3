@needs:atc-on-board
Feature: Braking by the pattern
  The driver is asleep, so only ATC brakes the train. Where it stops is the line's physics.

  @req:DATC-08
  Scenario: It follows the pattern in its database, whatever that is
    Given the site of "atc-on-board"
    And the train "A" stands 12 s short of its stopping pattern at 45 km/h, on the level
    And the stopping patterns of the train "A" are moved back by 100 m
    And "atc-on-board" supervises the train "A"
    When the train "A" is under way at 45 km/h
    Then the train "A" stops between 100 m and 120 m before its stopping point

  @req:DATC-08
  Scenario: It takes the length of a pulse and the notches from its database
    Given the line "atc-trial", whatever the profile says of it
    And a "railcar" train "A" with 120 pulses to a turn stands at "main 3070 m" facing up
    And a "railcar" train "B" stands at "main 3550 m" facing up
    And "atc-on-board" supervises the train "A"
    When the train "A" is under way at 50 km/h
    Then the train "A" stops between "atc-on-board.stop-nearest" and "atc-on-board.stop-furthest" before "S11"

  @req:DATC-09
  Scenario Outline: One application stops the train <where>
    Given the site of "atc-on-board"
    And the train "A" stands <lead> short of its stopping pattern at <speed>, <track>
    And "atc-on-board" supervises the train "A"
    When the train "A" is under way at <speed>
    Then the brake is applied once, and keeps the speed 0 km/h ± "atc-on-board.pattern-tolerance" from the pattern
    And the train "A" stops between "atc-on-board.stop-nearest" and "atc-on-board.stop-furthest" before its stopping point
    And "atc-on-board.notch" stays at least 1 for 2 s

    Examples:
      | where            | track        | speed   | lead  |
      | on the level     | on the level | 70 km/h | 2.5 s |
      | downhill         | downhill     | 70 km/h | 2.5 s |
      | from a low speed | on the level | 25 km/h | 6 s   |

  @req:DATC-09
  Scenario: Below the pattern the brake stays off
    Given the site of "atc-on-board"
    And the train "A" stands 3 s short of its stopping pattern at 50 km/h, on the level
    And "atc-on-board" supervises the train "A"
    When the train "A" is under way at 50 km/h
    Then the brakes stay off for 2 s

  @req:DATC-10
  Scenario: Well above the pattern, it steps up to full service
    Given the site of "atc-on-board"
    And the train "A" stands where its stopping pattern permits 60 km/h
    And "atc-on-board" supervises the train "A"
    When the train "A" is under way at 66 km/h
    Then the brake rises notch by notch to full service, and is eased before the stand
    And the train "A" stops between 0 m and "atc-on-board.stop-furthest" before its stopping point

  @req:DATC-09
  Scenario: Each of three stops in a row is made, held and released like the first
    Given the line "atc-trial", whatever the profile says of it
    And a "commuter" train "A" stands at "main 2810 m" facing up
    And "atc-on-board" supervises the train "A"
    When the stopping point is the end of the circuit "204"
    When the train "A" is under way 6 km/h above its stopping pattern
    Then the brake rises notch by notch to full service, and is eased before the stand
    And the train "A" stops between 0 m and "atc-on-board.stop-furthest" before "S10"
    And "atc-on-board" keeps its invariants for 2 s
    When the stopping point is the end of the circuit "205"
    Then "atc-on-board.notch" becomes 0 within "atc-on-board.release-time"
    When the train "A" is under way 6 km/h above its stopping pattern
    Then the brake rises notch by notch to full service, and is eased before the stand
    And the train "A" stops between 0 m and "atc-on-board.stop-furthest" before "S11"
    And "atc-on-board" keeps its invariants for 2 s
    When the stopping point is the end of the circuit "206"
    Then "atc-on-board.notch" becomes 0 within "atc-on-board.release-time"
    When the train "A" is under way at 60 km/h
    Then the approach lamp warns of the brake
    And the brake is applied once, and keeps the speed 0 km/h ± "atc-on-board.pattern-tolerance" from the pattern
    And the train "A" stops between "atc-on-board.stop-nearest" and "atc-on-board.stop-furthest" before "S12"
    And "atc-on-board.notch" stays at least 1 for 2 s
    When the stopping point is the end of the circuit "301"
    Then "atc-on-board.notch" becomes 0 within "atc-on-board.release-time"

  @req:DATC-09
  Scenario: The brake follows a stopping point that comes nearer and moves on, twice
    Given the site of "atc-on-board"
    And the train "A" stands 190 m before the end of a circuit, on open line
    And "atc-on-board" supervises the train "A"
    When the train "A" is under way at 55 km/h
    And the stopping point is 0 circuits ahead
    And ATC applies the brake
    And I wait 2 s
    And the stopping point is 2 circuits ahead
    Then "atc-on-board.notch" becomes 0 within "atc-on-board.release-time"
    When the stopping point is 0 circuits ahead
    And ATC applies the brake
    And I wait 1 s
    And the stopping point is 2 circuits ahead
    Then "atc-on-board.notch" becomes 0 within "atc-on-board.release-time"

  @req:DATC-14 @req:DATC-11 @req:DATC-13
  Scenario Outline: It warns and brakes for the site's <reason>, and holds a reckless driver to it
    Given the site of "atc-on-board"
    And the train "A" stands before a lower limit, for a <reason>
    And "atc-on-board" supervises the train "A"
    When the train "A" approaches that limit
    Then the approach lamp warns of the brake
    When I wait "atc-on-board.display-time"
    Then the monitor shows pattern braking, because of <reason>
    When the train "A" reaches that limit
    Then the train "A" is at that limit, or up to 10 km/h below it
    When the driver of the train "A" is reckless
    And I wait 8 s
    Then the train "A" is at that limit, or up to 10 km/h below it

    Examples:
      | reason |
      | curve  |
      | limit  |

  @req:DATC-14
  Scenario: It brakes for the curve, and holds a reckless driver to its 60 km/h
    Given the line "atc-trial", whatever the profile says of it
    And a "commuter" train "A" stands at "main 3790 m" facing up
    And "atc-on-board" supervises the train "A"
    When the train "A" is under way at 65 km/h
    And the driver of the train "A" is reckless
    And the train "A" enters the circuit "302"
    Then the speed of the train "A" is between 50 km/h and 61 km/h
    When I wait 4 s
    Then the speed of the train "A" is between 50 km/h and 61 km/h

  @req:DATC-14
  Scenario: A train within the limit of the curve is left alone
    Given the line "atc-trial", whatever the profile says of it
    And a "commuter" train "A" stands at "main 3850 m" facing up
    And "atc-on-board" supervises the train "A"
    When the train "A" is under way at 57 km/h
    And the train "A" enters the circuit "302"
    Then the brakes stay off for 2 s
    And ATC has not braked the train "A"

  # The curve ends at 4100 m, and the database keeps its limit for the train's 220 m and 50 m more.
  @req:DATC-14
  Scenario: A limit ends where the database says
    Given the line "atc-trial", whatever the profile says of it
    And a "commuter" train "A" stands at "main 4330 m" facing up
    And "atc-on-board" supervises the train "A"
    Then the unit permits 60 km/h ± 0.1 km/h
    When the train "A" is under way at 55 km/h
    And the train "A" has run 45 m
    Then the unit permits 90 km/h ± 0.1 km/h

  @req:DATC-14
  Scenario: At the turnout, on the route branch
    Given the site of "atc-on-board"
    And the train "A" stands before a lower limit, for a turnout
    And "atc-on-board" supervises the train "A"
    When the train "A" approaches that limit
    And the train "A" reaches that limit
    Then the train "A" is at that limit, or up to 10 km/h below it
    When the driver of the train "A" is reckless
    And I wait 5 s
    Then the train "A" is at that limit, or up to 10 km/h below it

  @req:DATC-14
  Scenario: It brakes for one lower limit after another, and releases after each
    Given the line "atc-trial", whatever the profile says of it
    And a "commuter" train "A" stands at "main 1250 m" facing up
    And the route "branch" is set
    And "atc-on-board" supervises the train "A"
    When the train "A" is under way at 100 km/h
    And ATC applies the brake
    And I wait up to 1 min until "atc-on-board.notch" is 0
    And I wait up to 2 min until "atc-on-board.reason" is turnout
    And I wait up to 1 min until "atc-on-board.notch" is 0
    Then "atc-on-board" keeps its invariants for 1 s

  @req:DATC-14
  Scenario: At the turnout, on the route main
    Given the site of "atc-on-board"
    And the train "A" stands before a turnout that is set straight on
    And "atc-on-board" supervises the train "A"
    When the train "A" approaches that limit
    And the train "A" reaches that limit
    Then ATC has not braked the train "A"

  @req:DATC-09
  Scenario: A train that stands at its stopping point is held until that moves on
    Given the site of "atc-on-board"
    And the train "A" stands 8 m before the end of a circuit, on open line
    And "atc-on-board" supervises the train "A"
    When the stopping point is 0 circuits ahead
    Then "atc-on-board.notch" becomes at least 1 within "atc-on-board.reaction-time"
    And "atc-on-board.notch" stays at least 1 for 2 s
    When the stopping point is 2 circuits ahead
    Then "atc-on-board.notch" becomes 0 within "atc-on-board.release-time"
    And the brakes stay off for 1 s
    When the stopping point is 0 circuits ahead
    Then "atc-on-board.notch" becomes at least 1 within "atc-on-board.reaction-time"
    And "atc-on-board.notch" stays at least 1 for 2 s
    When the stopping point is 2 circuits ahead
    Then "atc-on-board.notch" becomes 0 within "atc-on-board.release-time"

  @req:DATC-09
  Scenario Outline: At a stand where <speed> is permitted, the notch is <notch>
    Given the site of "atc-on-board"
    And the train "A" stands where its stopping pattern permits <speed>
    And "atc-on-board" supervises the train "A"
    When I wait up to "atc-on-board.release-time" until "atc-on-board.notch" is <notch>
    Then "atc-on-board.notch" stays <notch> for 2 s

    Examples:
      | speed    | notch      |
      | 3.5 km/h | at least 1 |
      | 11 km/h  | 0          |

  @req:DATC-09
  Scenario: Far above the pattern, the emergency brake applies
    Given the site of "atc-on-board"
    And the train "A" stands where its stopping pattern permits 50 km/h
    And "atc-on-board" supervises the train "A"
    When the train "A" is under way at 72 km/h
    Then the emergency brake applies because of overrun
    And the emergency brake comes off

  @req:DATC-09
  Scenario: Far above the pattern a second time, the emergency brake applies again
    Given the line "atc-trial", whatever the profile says of it
    And a "commuter" train "A" stands at "main 560 m" facing up
    And "atc-on-board" supervises the train "A"
    When the stopping point is the end of the circuit "102"
    And the train "A" is under way 22 km/h above its stopping pattern
    Then the emergency brake applies because of overrun
    And the emergency brake comes off
    When the stopping point is the end of the circuit "103"
    And the train "A" is under way 22 km/h above its stopping pattern
    Then the emergency brake applies because of overrun
    And the emergency brake comes off

  # The pattern falls further below the train while the brake builds up.
  @req:DATC-09
  Scenario: Less far above the pattern, the service brake comes first
    Given the site of "atc-on-board"
    And the train "A" stands where its stopping pattern permits 60 km/h
    And "atc-on-board" supervises the train "A"
    When the train "A" is under way at 74 km/h
    Then "atc-on-board.notch" becomes at least 1 within "atc-on-board.reaction-time"
    And "atc-on-board" keeps its invariants for 3 s

  @req:DATC-09
  Scenario: A slow train that passes its stopping point gets the emergency brake
    Given the site of "atc-on-board"
    And the train "A" stands 3 m before the end of a circuit, on open line
    And "atc-on-board" supervises the train "A"
    When the train "A" is under way at 12 km/h
    And every ATC message names the circuit 0 ahead, and the stopping point 0 ahead
    Then the emergency brake applies within 2.5 s, because of overrun
    And the emergency brake comes off
    When every ATC message names the circuit 0 ahead, and the stopping point 2 ahead
    And the train "A" is under way at 12 km/h
    And every ATC message names the circuit 0 ahead, and the stopping point 0 ahead
    Then the emergency brake applies within 2.5 s, because of overrun
    And the emergency brake comes off
