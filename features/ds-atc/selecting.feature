@needs:atc-on-board
Feature: Which database a DS-ATC unit works from
  East is the home company, and its database is on board 1.

  Background:
    Given the line "high-speed", whatever the profile says of it

  @req:DSATC-01
  Scenario Outline: The <side> side of board <board> serves
    Given a "high-speed" train "A" stands at "main <place>" facing up
    And board 2 of the train "A" holds the database of "West"
    And the train "A" has version 12 of the zone "east-1" on a new side, with a limit of 200 km/h
    And the train "A" has version 52 of the zone "west" on a new side, with a limit of 160 km/h
    And the zone "<zone>" sends the geographic version <version>
    And "atc-on-board" supervises the train "A"
    Then the unit works from version <version> on the <side> side of board <board>
    And the unit permits <limit> ± 0.1 km/h

    Examples:
      | place | zone   | version | side | board | limit    |
      | 16 km | east-1 | 11      | old  | 1     | 260 km/h |
      | 16 km | east-1 | 12      | new  | 1     | 200 km/h |
      | 4 km  | west   | 51      | old  | 2     | 260 km/h |
      | 4 km  | west   | 52      | new  | 2     | 160 km/h |

  @req:DSATC-01 @req:DSATC-02
  Scenario: It does not run for a company that is on neither board
    Given a "high-speed" train "A" stands at "main 64 km" facing up
    And board 2 of the train "A" holds the database of "West"
    When "atc-on-board" is switched on in the train "A"
    Then the emergency brake stays on for 2 s, because of company

  @req:DSATC-02 @req:DSATC-04
  Scenario Outline: It starts in the circuit 202 of <company>
    Given a "high-speed" train "A" stands at "main <place>" facing up
    And "atc-on-board" supervises the train "A"
    Then the unit works from version <version> on the old side of board <board>
    And "atc-on-board.block" is 202
    And the unit puts the train 0 m ± "atc-on-board.fix-tolerance" further on than it is

    Examples:
      | company | place | version | board |
      | East    | 16 km | 11      | 1     |
      | West    | 4 km  | 51      | 2     |
      | North   | 64 km | 61      | 2     |

  @req:DSATC-03
  Scenario: It changes side with the version, either way
    Given a "high-speed" train "A" stands at "main 16 km" facing up
    And the train "A" has version 12 of the zone "east-1" on a new side, with a limit of 200 km/h
    And "atc-on-board" supervises the train "A"
    When the zone "east-1" sends the geographic version 12
    Then the unit switches to version 12 on board 1
    And the unit permits 200 km/h ± 0.1 km/h
    When the zone "east-1" sends the geographic version 11
    Then the unit switches to version 11 on board 1
    And the unit permits 260 km/h ± 0.1 km/h

  @req:DSATC-04
  Scenario: Only its own company's transponder moves its position
    Given a "high-speed" train "A" stands at "main 16 km" facing up
    And "atc-on-board" supervises the train "A"
    When a transponder of the company 1 gives the train's own circuit, with 500 m to go
    Then the unit puts the train 0 m ± "atc-on-board.fix-tolerance" further on than it is
    When a transponder of the company 0 gives the train's own circuit, with 500 m to go
    Then the unit puts the train 310 m ± "atc-on-board.fix-tolerance" further on than it is

  @req:DSATC-05
  Scenario Outline: From 201, the stopping point <stop> is <distance> away
    Given a "high-speed" train "A" stands at "main 15 km" facing up
    And a "high-speed" train "B" stands at "main <ahead>" facing up
    And "atc-on-board" supervises the train "A"
    Then the monitor shows <distance> ± "atc-on-board.position-tolerance" to the stopping point
    And "atc-on-board.stop" is <stop>

    Examples:
      | ahead   | stop | distance |
      | 17.5 km | 202  | 1810 m   |
      | 23.5 km | 302  | 7810 m   |

  @req:DSATC-11
  Scenario Outline: An update of east-2 leaves a train in <zone> alone, <boards>
    Given a "high-speed" train "A" stands at "main <place>" facing up
    And the train "A" has version <new> of the zone "east-2" on a new side, with a limit of 200 km/h
    And "atc-on-board" supervises the train "A"
    When the train "A" is under way at 255 km/h
    And the zone "east-2" sends the geographic version 22
    Then the brakes stay off for 3 s
    And the unit permits 260 km/h ± 0.1 km/h

    Examples:
      | zone   | boards             | place | new |
      | east-1 | with the update    | 13 km | 22  |
      | east-3 | without the update | 37 km | 21  |
      | west   | with the update    | 3 km  | 22  |

  @req:DSATC-12
  Scenario: A version on neither side gives the emergency brake
    Given a "high-speed" train "A" stands at "main 16 km" facing up
    And the train "A" has version 12 of the zone "east-1" on a new side, with a limit of 200 km/h
    And "atc-on-board" supervises the train "A"
    When the zone "east-1" sends the geographic version 13
    Then the emergency brake applies within "atc-on-board.reaction-time", because of version

  @req:DSATC-12
  Scenario: A damaged database gives the emergency brake
    Given a "high-speed" train "A" stands at "main 16 km" facing up
    And board 1 of the train "A" is damaged on its old side
    When "atc-on-board" is switched on in the train "A"
    Then the emergency brake stays on for 2 s, because of database

  @req:DSATC-12
  Scenario: Damage to the other side matters only once that side is needed
    Given a "high-speed" train "A" stands at "main 16 km" facing up
    And the train "A" has version 12 of the zone "east-1" on a new side, with a limit of 200 km/h
    And board 1 of the train "A" is damaged on its new side
    And "atc-on-board" supervises the train "A"
    Then the brakes stay off for 1 s
    When the zone "east-1" sends the geographic version 12
    Then the emergency brake applies within "atc-on-board.reaction-time", because of database

  @req:DSATC-03
  Scenario: A new side's lower limit is enforced at speed, by the service brake alone
    Given a "high-speed" train "A" stands at "main 16 km" facing up
    And the train "A" has version 12 of the zone "east-1" on a new side, with a limit of 200 km/h
    And "atc-on-board" supervises the train "A"
    When the train "A" is under way at 250 km/h
    And I wait 1 s
    And the zone "east-1" sends the geographic version 12
    Then "atc-on-board.braking" becomes ceiling within 2 s
    And "atc-on-board.emergency" stays false for 3 s
    When the latest record is noted
    Then that record holds the speed and the brakes of its time, and the failed parts 0
    When the zone "east-1" sends the geographic version 11
    And I wait "atc-on-board.reaction-time"
    And I wait up to "atc-on-board.release-time" until "atc-on-board.notch" is 0
    And the zone "east-1" sends the geographic version 12
    Then "atc-on-board.braking" becomes ceiling within 2 s
    When the zone "east-1" sends the geographic version 11
    And I wait "atc-on-board.reaction-time"
    And I wait up to "atc-on-board.release-time" until "atc-on-board.notch" is 0
    Then the brakes stay off for 1 s

  @req:DSATC-12 @soak
  Scenario: The emergency brake for an unknown version holds for 70 s
    Given a "high-speed" train "A" stands at "main 16 km" facing up
    And the zone "east-1" sends the geographic version 13
    When "atc-on-board" is switched on in the train "A"
    And I wait "atc-on-board.reaction-time"
    Then the emergency brake stays on for 70 s, because of version
