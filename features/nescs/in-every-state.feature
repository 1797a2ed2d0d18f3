Feature: Faults and inputs in every state of a field controller
  These scenarios reach the states, and the invariants judge every output, feedback and status in them.

  @needs:nescs-field-end
  Scenario Outline: It falls safe twice, with no restart between, when <name>
    Given the unit works on permissive data
    And the input relays "1" are up
    When <fault>
    Then it permits nothing from "nescs-field-end.<time>" on, for 1.2 s
    When <repair>
    Then it recovers by itself
    When <fault>
    Then it permits nothing from "nescs-field-end.<time>" on, for 2.6 s
    When <repair>
    Then it recovers by itself
    And it raises no warning

    @req:NESCS-09
    Examples:
      | name                | fault                    | time          | repair                        |
      | its commands cease  | its partner falls silent | reaction-time | its datagrams are sound again |

    @req:NESCS-08
    Examples:
      | name                     | fault                                | time        | repair                              |
      | its commands are flagged | its commands carry the time-out flag | output-time | its commands lose the time-out flag |

    @req:NESCS-18
    Examples:
      | name          | fault                                      | time      | repair                                      |
      | it is stopped | the maintenance terminal orders it to stop | idle-time | the maintenance terminal orders it to start |

  @needs:nescs-field-end @req:NESCS-08 @req:NESCS-10
  Scenario Outline: One flagged command ends the row at any point of it, <case>
    Given the unit works on permissive data
    When <besides>
    And its commands carry the time-out flag
    And its commands lose the time-out flag
    And its commands carry the time-out flag
    And its commands lose the time-out flag
    And I wait 250 ms
    And its commands carry the time-out flag
    And its commands lose the time-out flag
    Then it obeys from the third command on

    Examples:
      | case                              | besides                                                             |
      | and a late copy does not count    | path 3 is slower than the others by 100 ms                          |
      | and an old echo does not count    | each datagram is followed by a permissive one with "an echo 600 ms old" |
      | and a damaged copy does not end it | path 2 damages every datagram                                       |

  @needs:nescs-field-end @req:NESCS-12
  Scenario Outline: Side <first> fails and comes back, and then carries the unit alone
    Given the unit works on permissive data
    And the input relays "1" are up
    When side <first> of the unit fails
    And it follows a change to restrictive data
    And side <first> of the unit is repaired
    And I wait "nescs-field-end.restart-time"
    And it follows a change to permissive data
    And side <second> of the unit fails
    Then it goes on working on permissive data for 1 s
    When its input relays go through every combination, at every phase of the cycle
    And its datagrams are late by "0 ms, 25 ms"
    Then it goes on working on permissive data for 1 s
    When the maintenance terminal orders it to stop
    Then it permits nothing from "nescs-field-end.idle-time" on, for 400 ms
    When the maintenance terminal orders it to start
    Then it recovers by itself

    Examples:
      | first | second |
      | a     | b      |
      | b     | a      |

  @needs:nescs-field-end @req:NESCS-12
  Scenario: After the loss of both sides, one is enough to start again
    Given the unit works on permissive data
    When side b of the unit fails
    And side a of the unit fails
    And I wait 1.5 s
    And side b of the unit is repaired
    And I wait "nescs-field-end.restart-time"
    Then it recovers by itself

  @needs:nescs-fc @req:NESCS-03 @req:NESCS-15
  Scenario Outline: Its receivers, input and transponder do as they must while <state>
    Given the unit works on permissive data
    And its track circuit is fed, and both receivers show clear
    And remote monitoring is watching it
    When <cause>
    And the input relays "1" are up
    And a train enters before its rear receiver
    And I wait 300 ms
    And a train enters before its own receiver
    And a train sends the code high-braking for "nescs-fc.shortest-code"
    And I wait 1 s
    And the train departs from its rear receiver
    And the input relays "none" are up
    And I wait 1.5 s
    And <end>
    Then it recovers by itself
    And it reports own-clear as false from 0 ms on
    When the train departs from its own receiver
    Then its own receiver detects the departure in time

    Examples:
      | state                    | cause                                      | end                                         |
      | its commands are flagged | its commands carry the time-out flag       | its commands lose the time-out flag         |
      | it has no commands       | its partner falls silent                   | its datagrams are sound again               |
      | a lamp is broken         | its green lamp breaks                      | its green lamp is mended                    |
      | it is stopped            | the maintenance terminal orders it to stop | the maintenance terminal orders it to start |
      | it has lost side a       | side a of the unit fails                   | side a of the unit is repaired              |
      | it has lost side b       | side b of the unit fails                   | side b of the unit is repaired              |
      | it has lost a fan        | its fan a fails                            | its fan b fails                             |

  @needs:nescs-fc @req:NESCS-14 @req:NESCS-15
  Scenario Outline: A train and a broken <lamp> lamp are still seen after <event>
    Given the unit works on permissive data
    When a train enters before its <end> receiver
    And its <lamp> lamp breaks
    And I wait 1 s
    And <cause>
    And I wait 5 s
    Then it reports <end>-clear as false from 5 s on
    When its <lamp> lamp is mended
    Then it recovers by itself

    Examples:
      | event       | cause                             | end  | lamp   |
      | a power cut | "nescs-fc" loses power for 600 ms | own  | yellow |
      | a power cut | "nescs-fc" loses power for 600 ms | rear | green  |
      | a reset     | remote control orders it to reset | rear | red    |

  @needs:nescs-fc @req:NESCS-14
  Scenario Outline: Its lamps are proved <state>, and only once the last is mended
    Given the unit works on restrictive data
    When <cause>
    And its <first> lamp breaks
    Then it reports lamps-proved as false from 250 ms on
    When its <second> lamp breaks
    And its <first> lamp is mended
    And it is commanded to reduced, with the ATS-P code 1 and ATS-S at proceed
    Then it reports lamps-proved as false from 0 ms on
    When its <second> lamp is mended
    And I wait "nescs-fc.recovery-time"
    Then it reports lamps-proved as true from 0 ms on
    When its <first> lamp breaks
    Then it permits nothing from "nescs-fc.output-time" on, for 600 ms

    Examples:
      | state                    | cause                                | first  | second |
      | without side a           | side a of the unit fails             | red    | yellow |
      | without side b           | side b of the unit fails             | yellow | green  |
      | under flagged commands   | its commands carry the time-out flag | green  | red    |

  @needs:nescs-fc @req:NESCS-15
  Scenario Outline: Its <end> receiver times each departure anew, however the shunt comes and goes
    Given the unit works on permissive data
    And its track circuit is fed, and both receivers show clear
    When a train enters before its <end> receiver
    And I wait 700 ms
    And the train departs from its <end> receiver
    And I wait 200 ms
    And a train enters before its <end> receiver
    And I wait 200 ms
    And the train departs from its <end> receiver
    And I wait 700 ms
    And a train enters before its <end> receiver
    And I wait 200 ms
    And the train departs from its <end> receiver
    Then its <end> receiver detects the departure in time
    When a train enters before its <end> receiver
    Then its <end> receiver detects the entry in time

    Examples:
      | end  |
      | own  |
      | rear |

  @req:NESCS-16
  Scenario Outline: The warning <warning> ends with its cause, and is logged each time that it is raised
    Given the unit works on permissive data
    And it raises no warning
    And remote monitoring is watching it
    When <fault>
    Then it raises the warning <warning>
    When I wait 1.5 s
    And <repair>
    And I wait "nescs-field-end.<time>"
    Then it raises no warning
    When <fault>
    Then it raises the warning <warning>
    And its log has gained only "<warning>, <warning>"

    @needs:nescs-field-end
    Examples:
      | warning       | fault                                | repair                              | time         |
      | side-a-failed | side a of the unit fails             | side a of the unit is repaired      | restart-time |
      | side-b-failed | side b of the unit fails             | side b of the unit is repaired      | restart-time |
      | path-failed   | only the paths "1 2" are left        | its datagrams are sound again       | input-time   |
      | partner-lost  | its commands carry the time-out flag | its commands lose the time-out flag | idle-time    |

    @needs:nescs-fc
    Examples:
      | warning     | fault                  | repair                                  | time       |
      | lamp-failed | its yellow lamp breaks | its yellow lamp is mended               | input-time |
      | fan-failed  | its fan b fails        | I set "nescs-fc.fail-fan-b" to false    | input-time |

  @needs:nescs-fc @req:NESCS-16
  Scenario: It logs warnings that come together while it is stopped, and raises them again after a reset
    Given the unit works on permissive data
    And remote monitoring is watching it
    When the maintenance terminal orders it to stop
    And its red lamp breaks
    And its fan a fails
    Then it raises the warning fan-failed
    And its log has gained "lamp-failed"
    And its log has gained "fan-failed"
    When side a of the unit fails
    And remote control orders it to reset
    And I wait 5 s
    And its red lamp is mended
    And the maintenance terminal orders it to start
    Then it recovers by itself

  @needs:nescs-field-end @req:NESCS-04 @req:NESCS-08
  Scenario: Flagged commands are valid, so a number out of turn among them is not taken
    Given the unit works on permissive data
    When its commands carry the time-out flag
    And each datagram is followed by a permissive one with "a number 9 ahead"
    Then it ignores them at once, and goes on answering
