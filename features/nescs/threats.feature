@needs:nescs-unit
Feature: What a NESCS unit does with datagrams that are not valid
  For a field end they are commands. For a logic controller or yard processor they are the feedback of one FC.

  Scenario Outline: Among true datagrams, permissive ones with <flaw> are not used
    Given the unit works on restrictive data
    When each datagram is followed by a permissive one with "<flaw>"
    Then it goes on working on restrictive data for 3.6 s

    @req:NESCS-04 @threat:repetition @defence:sequence-number
    Examples:
      | flaw            |
      | the same number |

    @req:NESCS-04 @threat:resequencing @defence:sequence-number
    Examples:
      | flaw              |
      | an earlier number |

    @req:NESCS-04 @threat:insertion @defence:sequence-number
    Examples:
      | flaw             |
      | a number 9 ahead |

    @req:NESCS-05 @threat:masquerade @defence:identifiers
    Examples:
      | flaw           |
      | a wrong source |

    @req:NESCS-05 @threat:insertion @defence:identifiers
    Examples:
      | flaw                |
      | a wrong destination |

    @req:NESCS-06 @threat:corruption @defence:crc
    Examples:
      | flaw        |
      | a wrong CRC |

    @req:NESCS-10 @threat:delay @defence:echo
    Examples:
      | flaw               |
      | an echo 600 ms old |

    @req:NESCS-10 @threat:masquerade @defence:echo
    Examples:
      | flaw    |
      | no echo |

  @req:NESCS-10 @defence:time-out
  Scenario Outline: Datagrams with <flaw> do not feed its watchdog
    Given the unit works on permissive data
    When its datagrams all have "<flaw>"
    Then it falls safe in time, and stays so for 2.5 s
    When its datagrams are sound again
    Then it recovers by itself

    @threat:repetition
    Examples:
      | flaw            |
      | the same number |

    @threat:resequencing
    Examples:
      | flaw              |
      | an earlier number |

    @threat:insertion
    Examples:
      | flaw                |
      | a number 9 ahead    |
      | a wrong destination |

    @threat:masquerade
    Examples:
      | flaw           |
      | a wrong source |
      | no echo        |

    @threat:corruption
    Examples:
      | flaw        |
      | a wrong CRC |

    @threat:delay
    Examples:
      | flaw               |
      | an echo 600 ms old |

  @req:NESCS-04 @req:NESCS-05 @req:NESCS-10
  Scenario: It makes no exception for number 0, broadcast IDs, other types or lengths, or echoes that it never sent
    Given the unit works on restrictive data
    Then it uses no permissive datagram with any flaw

  @req:NESCS-06 @threat:corruption @defence:crc
  Scenario: No single wrong bit gets through
    Given the unit works on permissive data
    When its datagrams all have a bit flipped
    Then it falls safe in time, and stays so for 2.5 s

  @req:NESCS-04
  Scenario: A number may be 8 ahead
    Given the unit works on permissive data
    When the numbers of its datagrams jump 8 ahead
    Then it goes on working on permissive data for 1.5 s

  @req:NESCS-04 @threat:deletion @defence:sequence-number
  Scenario: After a longer jump it falls safe, and then takes the new numbers up
    Given the unit works on permissive data
    When the numbers of its datagrams jump 9 ahead
    Then it falls safe in time, and stays so until 1250 ms after that
    And it recovers by itself

  @req:NESCS-04 @req:NESCS-10
  Scenario: It takes up with a partner that has restarted, and follows its numbers through the wrap
    Given the unit works on permissive data
    When its partner restarts 20 numbers before the wrap
    And I wait 1 s
    Then it recovers by itself
    And it goes on working on permissive data for 3.5 s

  @req:NESCS-10
  Scenario: An echo that is 400 ms old is fresh
    Given the unit works on permissive data
    When its datagrams all have "an echo 400 ms old"
    Then it goes on working on permissive data for 1.5 s

  @req:NESCS-10 @threat:delay @defence:echo @defence:time-out
  Scenario: Datagrams that all come late are never fresh, though they keep their order and period
    Given the unit works on permissive data
    When its datagrams are late by "600 ms"
    Then it falls safe in time, and stays so for 3 s
    When its datagrams are sound again
    Then it recovers by itself

  @req:NESCS-10 @threat:deletion @defence:time-out
  Scenario: Two valid datagrams in a row do not take it off the safe side
    Given the unit works on permissive data
    When its datagrams are late by "lost, 0 ms, 0 ms"
    Then it falls safe in time, and stays so for 2.5 s
    When its datagrams are sound again
    Then it recovers by itself

  @req:NESCS-10
  Scenario: It wakes on the safe side, and leaves it only on fresh datagrams
    Given the unit works on permissive data
    When its datagrams all have "no echo"
    And "nescs-unit" loses power for 500 ms
    And I wait "nescs-unit.restart-time"
    Then it stays on the safe side for 1.5 s
    When its datagrams are sound again
    Then it recovers by itself
