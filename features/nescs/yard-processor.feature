@needs:nescs-yard-processor @req:NESCS-22
Feature: A yard processor between an interlocking and the FC in each device

  Scenario Outline: It relays <aspect> to <device>
    Given the unit works on permissive data
    When the interlocking wants <device> at <aspect>, and the other device at stop
    Then it commands <device> to <aspect>, and the other device to stop, from "nescs-yard-processor.response-time" on

    Examples:
      | device | aspect  |
      | D1     | caution |
      | D1     | reduced |
      | D1     | clear   |
      | D2     | caution |
      | D2     | reduced |
      | D2     | clear   |

  Scenario Outline: It returns the feedback of <device>
    Given the unit works on restrictive data
    And I set "nescs-yard-processor.D1-obeying" to false
    Then it returns each item of the feedback of <device> to the interlocking, and no other

    Examples:
      | device |
      | D1     |
      | D2     |

  Scenario Outline: It commands stop once the interlocking's telegrams are <flaw>
    Given the unit works on permissive data
    When the interlocking's telegrams are <flaw>
    Then it commands zeros once its controls have timed out, for 600 ms
    When the link "nescs-yard-processor.interlocking" is restored
    Then it recovers by itself
    When the interlocking's telegrams are <flaw>
    Then it commands zeros once its controls have timed out, for 600 ms

    Examples:
      | flaw        |
      | cut         |
      | corrupted   |
      | masqueraded |
      | replayed    |

  Scenario: It bears a pause of the interlocking's telegrams that is shorter than their time-out
    Given the unit works on permissive data
    When the interlocking's telegrams pause for a little less than their time-out
    Then it goes on working on permissive data for 1.5 s

  Scenario Outline: It keeps the controls of <device> apart
    Given the unit works on permissive data
    Then it passes on each of the controls of <device> alone

    Examples:
      | device |
      | D1     |
      | D2     |

  @soak
  Scenario: It follows the interlocking's counter through its wrap, and without it commands zeros for over 65.5 s
    Given the unit works on permissive data
    Then it goes on working on permissive data for 26 s
    When the interlocking's telegrams are cut
    Then it commands zeros once its controls have timed out, for 67 s

  Scenario: It defends its conversation with D2 too
    Given it works on restrictive data from D2
    Then it uses no permissive datagram with any flaw
    And it follows a change to permissive data
    When its partner falls silent
    Then its second command from then has the time-out flag
    And it falls safe in time, and stays so for 1 s

  Scenario Outline: Feedback with <flaw> is not returned, and sets the time-out flag
    Given the unit works on permissive data
    When its datagrams all have "<flaw>"
    Then its second command from then has the time-out flag
    And it falls safe in time, and stays so for 1 s

    Examples:
      | flaw                |
      | an earlier number   |
      | a wrong destination |
      | a wrong CRC         |
