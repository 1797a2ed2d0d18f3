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
    Then it reports permissive as false from "nescs-field-end.idle-time" on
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
    Then the time-out is "nescs-field-end.watchdog-time" ± "nescs-field-end.watchdog-tolerance"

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

  @req:NESCS-03
  Scenario: Each output follows its own field in every command
    Given the unit works on restrictive data
    When it is given each of the 128 commands in turn
    Then it follows a change to permissive data

  @req:NESCS-03
  Scenario: Its feedback follows its inputs, wherever they change in the cycle
    Given the unit works on permissive data
    When its input relays go through every combination, at every phase of the cycle
    Then it goes on working on permissive data for 400 ms

  @req:NESCS-03
  Scenario: Each input is followed in time, both ways, whichever other one stands
    Given the unit works on permissive data
    When each of its inputs comes and goes while each other one stands
    Then it recovers by itself

  @req:NESCS-10 @threat:delay @defence:echo
  Scenario Outline: An echo that is <age> old is <fresh>
    Given the unit works on restrictive data
    When one permissive command comes whose echo is <age> old
    Then <result>

    Examples:
      | age    | fresh     | result                                            |
      | 465 ms | fresh     | it obeys that command                             |
      | 535 ms | not fresh | it goes on working on restrictive data for 600 ms |

  @req:NESCS-10
  Scenario Outline: After <silence> without a valid command, it <result> one that is not fresh
    Given the unit works on permissive data
    When its partner is silent for <silence>, and then sends one command
    Then it <result> that command

    Examples:
      | silence | result          |
      | 940 ms  | does not answer |
      | 1060 ms | answers         |

  @req:NESCS-08 @req:NESCS-10
  Scenario: A command that is not valid cannot put it on the safe side
    Given the unit works on permissive data
    Then it heeds no flagged command with any flaw

  @req:NESCS-04
  Scenario: Its defences hold while both its own numbers and the commands' pass the wrap
    Given the unit works on restrictive data
    When remote control resets it with the first number 65520
    And its partner restarts 30 numbers before the wrap
    And I wait 3 s
    And each datagram is followed by a permissive one with "an earlier number"
    And each datagram is followed by a permissive one with "an echo 600 ms old"
    Then it goes on working on restrictive data for 4 s

  @req:NESCS-04
  Scenario Outline: A number may be <step> ahead across the wrap
    Given the unit works on permissive data
    When its partner restarts <count> numbers before the wrap
    And I wait 2.3 s
    And the numbers of its datagrams jump <step> ahead
    Then it goes on working on permissive data for 1 s

    Examples:
      | step | count |
      | 5    | 14    |
      | 8    | 16    |
