@needs:nescs-field-end
Feature: The time-outs of a field controller

  @req:NESCS-08 @threat:deletion @defence:time-out-flag
  Scenario: It obeys no command that has the time-out flag
    Given the unit works on permissive data
    When its commands carry the time-out flag
    Then it ignores them at once, and goes on answering
    When its commands lose the time-out flag
    Then it obeys from the third command on
    And it recovers by itself

  @req:NESCS-08 @req:NESCS-12
  Scenario Outline: It heeds the flag without side <side> too
    Given the unit works on permissive data
    When side <side> of the unit fails
    And its commands carry the time-out flag
    Then it ignores them at once, and goes on answering

    Examples:
      | side |
      | a    |
      | b    |

  @req:NESCS-18
  Scenario: While it is stopped, it reports only zeros
    Given the unit works on permissive data
    And the input relays "1" are up
    When the maintenance terminal orders it to stop
    Then it reports permissive as false from 300 ms on
    When the maintenance terminal orders it to start
    Then it recovers by itself

  @req:NESCS-09 @threat:deletion @defence:time-out
  Scenario: Without commands its outputs go to the safe side
    Given the unit works on permissive data
    When its partner falls silent
    Then it falls safe in time, and stays so for 2 s
    When its datagrams are sound again
    Then it recovers by itself

  @req:NESCS-09
  Scenario: It bears the jitter that a controller may have
    Given the unit works on permissive data
    When its datagrams are late by "0 ms, 25 ms"
    Then it goes on working on permissive data for 2 s

  @req:NESCS-09 @threat:delay @defence:time-out
  Scenario: Its watchdog is 250 ms
    Given the unit works on permissive data
    When its watchdog is bisected from 210 ms to 480 ms, down to 2 ms
    Then the time-out is 250 ms ± 10 ms

  @req:NESCS-03
  Scenario: It drives each output relay by itself
    Given the unit works on restrictive data
    When it is commanded to pick up the relays "1"
    Then the output relays "1" are up
    When it is commanded to pick up the relays "2"
    Then the output relays "2" are up
    When it is commanded to pick up the relays "none"
    Then the output relays "none" are up

  @req:NESCS-12
  Scenario Outline: Path <path> needs side <own>, and not side <other>
    Given the unit works on permissive data
    When only the paths "<path>" are left
    And side <other> of the unit fails
    Then it goes on working on permissive data for 600 ms
    When side <other> of the unit is repaired
    And side <own> of the unit fails
    And I wait 1 s
    Then it stays on the safe side for 600 ms

    Examples:
      | path | own | other |
      | 2    | b   | a     |
      | 3    | a   | b     |
