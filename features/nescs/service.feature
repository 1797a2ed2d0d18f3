@needs:nescs-unit
Feature: Remote monitoring, remote control and maintenance of a NESCS unit
  A scenario that fails midway may leave the unit stopped, or on the new data.

  Background:
    Given the unit works on permissive data
    And remote monitoring is watching it

  @req:NESCS-16
  Scenario Outline: It warns, and logs, when <case>
    Given it raises no warning
    When <fault>
    Then it raises the warning <warning>
    And its log has gained "<warning>"

    Examples:
      | case                            | fault                           | warning       |
      | side a of the unit fails        | side a of the unit fails        | side-a-failed |
      | side b of the unit fails        | side b of the unit fails        | side-b-failed |
      | only the paths "2 3 4" are left | only the paths "2 3 4" are left | path-failed   |
      | only the paths "1 3 4" are left | only the paths "1 3 4" are left | path-failed   |
      | only the paths "1 2 4" are left | only the paths "1 2 4" are left | path-failed   |
      | only the paths "1 2 3" are left | only the paths "1 2 3" are left | path-failed   |
      | its datagrams are all lost      | its partner falls silent        | partner-lost  |

  @req:NESCS-16 @req:NESCS-18
  Scenario: Remote control resets it, and its numbers then run through the wrap
    When remote control orders it to reset
    Then it permits nothing from "nescs-unit.idle-time" on, for 400 ms
    And it permits nothing until it has started up and been told to
    And it goes on working on permissive data for 4 s
    And its numbers have passed the wrap
    And its log has gained "reset, booted"

  @req:NESCS-17 @req:NESCS-18
  Scenario: A stop lasts until the maintenance terminal starts it again
    When the maintenance terminal orders it to stop
    Then it permits nothing from "nescs-unit.idle-time" on, for 1 s
    When the frames to "nescs-unit.service" are cut for 1.5 s
    Then it permits nothing from 0 ms on, for 1 s
    When remote control orders it to reset
    Then it permits nothing from 0 ms on, for 5 s
    And it reports that it is stopped
    And it refuses remote control's order to start
    When the maintenance terminal orders it to start
    Then it recovers by itself
    And it reports that it is running
    And its log has gained "stopped, started"

  @req:NESCS-17 @req:NESCS-18
  Scenario: Loaded data is stored, and is in use only after a switch
    When the maintenance terminal loads out-of-use data
    Then it goes on working on permissive data for 1 s
    And its current data is the old version
    And its stored data is the new version
    When the maintenance terminal orders it to switch
    Then it permits nothing from "nescs-unit.idle-time" on, for 5 s
    And its current data is the new version
    And its stored data is the old version
    When the maintenance terminal orders it to start
    Then it permits nothing from 0 ms on, for 1 s
    When remote control orders it to reset
    Then it permits nothing from 0 ms on, for 4 s
    When the maintenance terminal orders it to switch
    Then it permits nothing from 0 ms on, for 600 ms
    And it permits nothing until it has started up and been told to
    And its current data is the old version
    And its log has gained "loaded, switched, booted, switched, booted"

  @req:NESCS-17
  Scenario: It refuses damaged data, and keeps what it had stored
    When the maintenance terminal loads sound data
    And the maintenance terminal loads damaged data
    Then its stored data is the new version
    And its current data is the old version

  @req:NESCS-16 @req:NESCS-17
  Scenario: Each may give only its own orders
    Then it refuses remote control's order to stop
    And it refuses remote control's order to switch
    And it refuses remote control's order to load
    And it refuses the maintenance terminal's order to reset
    And it goes on working on permissive data for 1 s

  @req:NESCS-16
  Scenario: A datagram that is not valid cannot reset it
    Then it takes no order to reset in remote control's name with any flaw

  @req:NESCS-17
  Scenario: A datagram that is not valid cannot stop it
    Then it takes no order to stop in the maintenance terminal's name with any flaw

  @req:NESCS-16
  Scenario: It warns of a path that brings only damaged datagrams, for as long as that lasts
    Given it raises no warning
    When path 2 damages every datagram
    Then it raises the warning path-failed
    When its datagrams are sound again
    Then it raises no warning

  @req:NESCS-16
  Scenario: Its log gives the age of an entry, and no entry that is yet to come
    Given it raises no warning
    When the maintenance terminal loads sound data
    And I wait 3 s
    Then its latest log entry is loaded, and its age is between 2 s and 8 s
    And its log lacks the entry after its latest

  @req:NESCS-17
  Scenario: A stop outlasts a loss of power
    Then it refuses the maintenance terminal's order to none
    When the maintenance terminal orders it to stop
    And "nescs-unit" loses power for 500 ms
    And I wait "nescs-unit.restart-time"
    Then it permits nothing from 2 s on, for 2 s
    And it reports that it is stopped
    When the maintenance terminal orders it to start
    Then it recovers by itself
