@needs:nescs-commanding-end
Feature: The time-out flag of a logic controller or yard processor

  @req:NESCS-07 @threat:deletion @defence:time-out-flag @defence:time-out
  Scenario: Without feedback it sets the flag, and clears it when feedback returns
    Given the unit works on permissive data
    When its partner falls silent
    Then its second command from then has the time-out flag
    And it stays on the safe side for 2 s
    When its datagrams are sound again
    Then it recovers by itself

  @req:NESCS-07
  Scenario: Feedback may come at any time within its cycle
    Given the unit works on permissive data
    When its datagrams are late by "0 ms, 150 ms"
    Then it goes on working on permissive data for 2 s

  @req:NESCS-07 @threat:deletion @defence:time-out-flag
  Scenario: One lost answer sets the flag
    Given the unit works on permissive data
    When its datagrams are late by "lost, 0 ms, 0 ms, 0 ms, 0 ms, 0 ms, 0 ms, 0 ms"
    Then its second command from then has the time-out flag
