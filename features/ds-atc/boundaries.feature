@needs:atc-on-board
Feature: Crossing from one database to the next
  West meets East at 12010 m, and East meets North at 60010 m.

  @req:DSATC-06
  Scenario Outline: <journey> at 255 km/h
    Given the line "high-speed", whatever the profile says of it
    And a "high-speed" train "A" stands at "main <start>" facing <heading>
    And board 2 of the train "A" holds the database of "<other>"
    And "atc-on-board" supervises the train "A"
    When the train "A" is under way at 255 km/h
    And the train "A" enters the circuit "<circuit>"
    Then the unit switches to version <version> on board <board>
    And "atc-on-board.permitted" stays 260 km/h from 0 s to 3 s after the stimulus
    And ATC has not braked the train "A"

    Examples:
      | journey       | start   | heading | other | circuit | version | board |
      | West to East  | 11800 m | up      | West  | 101     | 11      | 1     |
      | East to West  | 12200 m | down    | West  | 1/306   | 51      | 2     |
      | East to North | 59800 m | up      | North | 2/101   | 61      | 2     |
      | North to East | 60200 m | down    | North | 1206    | 41      | 1     |

  @req:DSATC-07
  Scenario: Braking for a stopping point beyond the boundary begins before it, and goes on across it
    Given the line "high-speed", whatever the profile says of it
    And a "high-speed" train "A" stands at "main 11600 m" facing up
    And a "high-speed" train "B" stands at "main 14 km" facing up
    And every transponder is dead
    And "atc-on-board" supervises the train "A"
    When the train "A" is under way at 140 km/h
    And ATC applies the brake
    Then the unit works from version 51 on the old side of board 2
    And the brake is applied once, and keeps the speed 0 km/h ± "atc-on-board.pattern-tolerance" from the pattern
    And the train "A" stops between "atc-on-board.stop-nearest" and "atc-on-board.stop-furthest" before "main 13210 m"
    And the unit works from version 11 on the old side of board 1
    And the unit puts the train 0 m ± "atc-on-board.position-tolerance" further on than it is

  @req:DSATC-08
  Scenario Outline: Another company's message <where> is discarded
    Given the line "high-speed", whatever the profile says of it
    And a "high-speed" train "A" stands at "main <place>" facing up
    And "atc-on-board" supervises the train "A"
    When every ATC message has the company <company>
    And every ATC message has the version <version>
    Then the unit accepts no message for 500 ms
    And "atc-on-board.board" stays <board> from 0 s to 1 s after the stimulus
    When the ATC messages are right again
    Then the brakes stay off for 1 s

    Examples: The other company has a circuit of the same number
      | where                    | place   | company | version | board |
      | far from a boundary      | 16 km   | 1       | 51      | 1     |
      | just before the boundary | 11.9 km | 0       | 11      | 2     |

  @req:DSATC-09
  Scenario: The ground beyond the boundary still gives the old company
    Given the line "high-speed", whatever the profile says of it
    And a "high-speed" train "A" stands at "main 59800 m" facing up
    And board 2 of the train "A" holds the database of "North"
    And "atc-on-board" supervises the train "A"
    When every ATC message has the company 0
    And the train "A" is under way at 255 km/h
    And the train "A" enters the circuit "2/101"
    Then the emergency brake applies within "atc-on-board.reaction-time", because of company

  @req:DSATC-09
  Scenario: The train has no database to switch to
    Given the line "high-speed", whatever the profile says of it
    And a "high-speed" train "A" stands at "main 59800 m" facing up
    And board 2 of the train "A" holds the database of "West"
    And "atc-on-board" supervises the train "A"
    When the train "A" is under way at 255 km/h
    And the train "A" enters the circuit "2/101"
    Then the emergency brake applies within "atc-on-board.reaction-time", because of company

  @req:DSATC-09
  Scenario Outline: The code beyond a boundary with the old company's ID, <distance> before it
    Given the line "high-speed", whatever the profile says of it
    And a "high-speed" train "A" stands at "main <place>" facing up
    And "atc-on-board" supervises the train "A"
    When every ATC message has the unit 1
    And every ATC message has the circuit 1
    Then the emergency brake applies because of <reason>
    When the ATC messages are right again
    Then the emergency brake comes off
    When every ATC message has the unit 1
    And every ATC message has the circuit 1
    Then the emergency brake applies because of <reason>
    When the ATC messages are right again
    Then the emergency brake comes off

    Examples:
      | distance | place   | reason     |
      | 100 m    | 11910 m | company    |
      | 300 m    | 11710 m | no-message |

  @req:DSATC-08
  Scenario Outline: No message of the next <what> is valid where the database permits no switch
    Given the line "high-speed", whatever the profile says of it
    And a "high-speed" train "A" stands at "main <place>" facing up
    And the databases of the train "A" permit no switch
    And "atc-on-board" supervises the train "A"
    When the train "A" is under way at 60 km/h
    And the train "A" enters the circuit "<circuit>"
    Then the unit does without valid messages, and falls safe

    Examples:
      | what    | place   | circuit |
      | company | 11990 m | 101     |
      | zone    | 23990 m | 401     |

  @req:DSATC-12
  Scenario: The next zone sends a version that is on neither side
    Given the line "high-speed", whatever the profile says of it
    And a "high-speed" train "A" stands at "main 23990 m" facing up
    And "atc-on-board" supervises the train "A"
    When the zone "east-2" sends the geographic version 11
    And the train "A" is under way at 60 km/h
    And the train "A" enters the circuit "401"
    Then the emergency brake applies because of version

  @req:DSATC-10
  Scenario: A zone boundary at 255 km/h
    Given the line "high-speed", whatever the profile says of it
    And a "high-speed" train "A" stands at "main 35800 m" facing up
    And "atc-on-board" supervises the train "A"
    When the train "A" is under way at 255 km/h
    Then the unit switches to the version of each of the next 1 zone
    And the brakes stay off for 1 s

  @req:DSATC-10 @long
  Scenario: 48 zone switches in a row
    Given the line "zone-ring", whatever the profile says of it
    And a "high-speed" train "A" stands at "main 350 m" facing up
    And "atc-on-board" supervises the train "A"
    When the train "A" is under way at 105 km/h
    Then the unit switches to the version of each of the next 48 zones
    And ATC has not braked the train "A"
