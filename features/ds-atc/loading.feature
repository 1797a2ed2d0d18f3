@needs:atc-on-board
Feature: Loading the boards of a DS-ATC unit
  The train is in the zone east-1, whose database is on board 1.

  Background:
    Given the line "high-speed", whatever the profile says of it
    And a "high-speed" train "A" stands at "main 16 km" facing up
    And the train "A" has version 255 of the zone "east-1" on a new side, with a limit of 200 km/h
    And "atc-on-board" supervises the train "A"

  @req:DSATC-12
  Scenario Outline: An image that is <how> leaves no side for <reason>, until it is loaded whole
    When the old side of board 1 is loaded again, "<how>"
    And I wait "atc-on-board.reaction-time"
    Then the emergency brake stays on for 1 s, because of <reason>
    When the old side of board 1 is loaded again, "whole"
    Then the emergency brake comes off
    And the unit works from version 11 on the old side of board 1

    Examples:
      | how       | reason   |
      | empty     | version  |
      | cut short | database |

  @req:DSATC-12
  Scenario: A lost part leaves a side damaged, through a power cut too
    When the old side of board 1 is loaded again, "with a part lost"
    And "atc-on-board" loses power for 500 ms
    And I wait "atc-on-board.start-time"
    Then the emergency brake stays on for 1.5 s, because of database

  @req:DSATC-12
  Scenario: Damage on the other board is the reason for an unknown version
    When the old side of board 2 is loaded again, "cut short"
    Then the emergency brake comes off
    When the zone "east-1" sends the geographic version 13
    Then the emergency brake applies because of database
    When the zone "east-1" sends the geographic version 11
    Then the emergency brake comes off
    When the zone "east-1" sends the geographic version 13
    Then the emergency brake applies because of database
    When the zone "east-1" sends the geographic version 11
    Then the emergency brake comes off

  @req:DSATC-12
  Scenario: With all sides empty, the reason is the database
    When the old side of board 1 is loaded again, "empty"
    And the new side of board 1 is loaded again, "empty"
    And I wait "atc-on-board.reaction-time"
    Then the emergency brake stays on for 1 s, because of company
    When the old side of board 2 is loaded again, "empty"
    And I wait "atc-on-board.reaction-time"
    Then the emergency brake stays on for 1 s, because of database

  @req:DSATC-01
  Scenario: The checksum leaves out white space, and a load restarts the unit
    When the old side of board 1 is loaded again, "with other line ends"
    Then the emergency brake comes off
    And the unit permits "atc-on-board.unlocated-speed" ± 0.1 km/h
    And "atc-on-board" keeps its invariants for 1 s

  @req:DSATC-01
  Scenario: A load for no slot is ignored
    When I set these together:
      | atc-on-board.load-slot  | none |
      | atc-on-board.load-first | true |
      | atc-on-board.load-last  | true |
    Then the brakes stay off for 1.5 s

  @req:DSATC-01
  Scenario: A new side outlasts a loss of power
    When the zone "east-1" sends the geographic version 255
    And "atc-on-board" loses power for 500 ms
    And I wait "atc-on-board.start-time"
    Then the unit works from version 255 on the new side of board 1

  @req:DSATC-01 @soak
  Scenario: The count of loads wraps
    When the new side of board 2 is loaded 16 more times
    Then the emergency brake comes off
