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

  @req:NESCS-07 @soak
  Scenario: The flag lasts for over 65.5 s
    Given the unit works on permissive data
    When its partner falls silent
    Then it falls safe in time, and stays so for 66 s
    When its datagrams are sound again
    Then it recovers by itself

  @req:NESCS-07 @req:NESCS-12
  Scenario Outline: Side <first> fails and comes back, and then sets the flag alone
    Given the unit works on permissive data
    When side <first> of the unit fails
    And it follows a change to restrictive data
    And side <first> of the unit is repaired
    And I wait "nescs-commanding-end.restart-time"
    And it follows a change to permissive data
    And side <second> of the unit fails
    Then it goes on working on permissive data for 1 s
    When its partner falls silent
    Then its second command from then has the time-out flag

    Examples:
      | first | second |
      | a     | b      |
      | b     | a      |
