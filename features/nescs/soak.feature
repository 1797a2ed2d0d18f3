@soak
Feature: The states of a field controller last
  Each is held for longer than a 16-bit count of milliseconds, and than an 8-bit count of cycles.

  Scenario Outline: It stays on the safe side for as long as <name>
    Given the unit works on permissive data
    When <cause>
    Then it permits nothing from "nescs-field-end.idle-time" on, for 65.4 s
    When <end>
    Then it recovers by itself

    @req:NESCS-09 @needs:nescs-field-end
    Examples:
      | name               | cause                    | end                           |
      | it has no commands | its partner falls silent | its datagrams are sound again |

    @req:NESCS-08 @needs:nescs-fc
    Examples:
      | name                     | cause                                | end                                 |
      | its commands are flagged | its commands carry the time-out flag | its commands lose the time-out flag |

    @req:NESCS-18 @needs:nescs-fc
    Examples:
      | name          | cause                                      | end                                         |
      | it is stopped | the maintenance terminal orders it to stop | the maintenance terminal orders it to start |

  @needs:nescs-field-end @req:NESCS-09 @req:NESCS-16
  Scenario: One that has long obeyed falls safe in time, and its log tells how long that was
    Given the unit works on permissive data
    And the input relays "1" are up
    And remote monitoring is watching it
    When the maintenance terminal loads sound data
    Then it goes on working on permissive data for 70 s
    And its latest log entry is loaded, and its age is between 69 s and 73 s
    When its partner falls silent
    Then it falls safe in time, and stays so for 600 ms

  @needs:nescs-fc @req:NESCS-14 @req:NESCS-15
  Scenario: Trains that stand, a broken lamp and a failed fan are shown for as long as they last
    Given the unit works on permissive data
    When a train enters before its own receiver
    And a train enters before its rear receiver
    And a train sends the code normal for "nescs-fc.shortest-code"
    And its fan a fails
    And its yellow lamp breaks
    Then it permits nothing from "nescs-fc.output-time" on, for 67 s
    When the train departs from its own receiver
    And the train departs from its rear receiver
    Then its track circuit is fed, and both receivers show clear

  @needs:nescs-boundary-fc @req:NESCS-14
  Scenario: Stale ports stay stale
    Given the unit works on permissive data
    And the input relays "1 2 3" are up
    When the telegrams on its serial side are cut
    And the telegrams on its ethernet side are replayed
    Then it reports input-2 as false once that port is stale
    And "nescs-boundary-fc.input-2" stays false for 66 s
