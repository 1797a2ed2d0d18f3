@needs:nescs-unit
Feature: The tickets, data and log of a NESCS unit
  The invariants judge every receipt and status. A scenario that fails midway may leave the unit stopped, or on the new data.

  Background:
    Given the unit works on permissive data
    And remote monitoring is watching it

  @req:NESCS-17
  Scenario: An order needs another ticket, and any other will do
    When I set "nescs-unit.terminal-ticket" to 254
    And the maintenance terminal orders it to start
    And I set "nescs-unit.terminal-order" to stop
    Then it goes on working on permissive data for 1 s
    When the maintenance terminal orders it to stop
    Then it permits nothing from "nescs-unit.idle-time" on, for 400 ms
    When I set "nescs-unit.terminal-order" to start
    And I set "nescs-unit.terminal-ticket" to 200
    Then it recovers by itself
    And its log has gained only "started, stopped, started"

  @req:NESCS-16 @req:NESCS-17
  Scenario Outline: The first order of <part> after a loss is only noted
    Given it refuses <part>'s order to none
    When the frames to "nescs-unit.service" are cut
    And I set "nescs-unit.<pin>-order" to <order>
    And I set "nescs-unit.<pin>-ticket" to 99
    And I wait 1 s
    And the link "nescs-unit.service" is restored
    Then it goes on working on permissive data for 2.5 s
    And "nescs-unit.<pin>-handled" is 99

    Examples:
      | part                     | pin      | order |
      | remote control           | control  | reset |
      | the maintenance terminal | terminal | stop  |

  @req:NESCS-16
  Scenario: Each reset gives the first number that it orders, and is logged once
    When remote control resets it with the first number 0
    And I wait 1.5 s
    And remote control resets it with the first number 4660
    And I wait 1.5 s
    Then it recovers by itself
    And its log has gained only "reset, booted, reset, booted"

  @req:NESCS-17 @req:NESCS-18
  Scenario: Its data and a stop outlast a switch and a loss of power
    When the maintenance terminal loads out-of-use data
    And the maintenance terminal orders it to stop
    And the maintenance terminal loads sound data
    And the maintenance terminal orders it to switch
    Then it permits nothing from 0 ms on, for 4 s
    When the maintenance terminal orders it to start
    Then it recovers by itself
    And its log has gained only "loaded, stopped, loaded, switched, booted, started"
    When "nescs-unit" loses power for 600 ms
    And the unit works on permissive data
    Then its current data is the new version
    When the maintenance terminal orders it to switch
    And I wait 1.5 s
    And the unit works on permissive data
    Then its current data is the old version

  @req:NESCS-17 @req:NESCS-18 @not:nescs-commanding-end
  Scenario: Data that is out of use stays so through a loss of power and a load
    Given the input relays "1" are up
    When the maintenance terminal loads out-of-use data
    And the maintenance terminal orders it to switch
    And I wait 3 s
    And "nescs-unit" loses power for 600 ms
    And I wait "nescs-unit.start-time"
    And the maintenance terminal loads unchecked data
    And the maintenance terminal loads truncated data
    Then it permits nothing from 0 ms on, for 1 s
    When the maintenance terminal orders it to switch
    And I wait 1.5 s
    Then it recovers by itself

  @req:NESCS-16
  Scenario: It logs no order that it refuses
    When the maintenance terminal loads damaged data
    Then it refuses remote control's order to stop
    And it refuses the maintenance terminal's order to reset
    When the maintenance terminal loads sound data
    Then its log has gained only "loaded"

  @req:NESCS-16
  Scenario: It keeps its last 16 entries, and their ages, through a reset
    When the maintenance terminal loads sound data
    And I wait 5 s
    And remote control orders it to reset
    And I wait 1.5 s
    And the unit works on permissive data
    Then the first entry that its log has gained is loaded, and its age is between 5 s and 15 s
    When the maintenance terminal gives 14 orders to start
    And remote control orders it to reset
    And I wait 1.5 s
    And the unit works on permissive data
    Then its log gives each of its last 16 entries

  @req:NESCS-16
  Scenario: It logs that it has its power back
    When the maintenance terminal gives 3 orders to start
    And "nescs-unit" loses power for 600 ms
    And the unit works on permissive data
    Then its log has an entry booted among its last three

  @req:NESCS-16
  Scenario: A poll that is not valid gets no answer
    Then it answers no poll with any flaw

  @req:NESCS-16 @req:NESCS-17
  Scenario: Its service link bears a lost datagram, and after a longer loss names no entry until polls are in use
    When the maintenance terminal loads sound data
    Then its latest log entry is loaded, and its age is at most 3 s
    When the next 2 frames to "nescs-unit.service" are deleted
    Then "nescs-unit.terminal-ready" stays true for 1.2 s
    When the frames to "nescs-unit.service" are cut for 1 s
    Then it goes on working on permissive data for 1.5 s
