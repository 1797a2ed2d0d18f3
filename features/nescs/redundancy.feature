@needs:nescs-unit
Feature: The cycle, the four paths and the two sides of a NESCS unit

  @req:NESCS-01
  Scenario: It keeps the cycle
    Given the unit works on permissive data
    Then it sends every 200 ms on every path, in sequence and with a fresh echo

  @req:NESCS-11
  Scenario Outline: The paths <paths> are enough
    Given the unit works on permissive data
    When only the paths "<paths>" are left
    Then it goes on working on permissive data for 1 s
    And it follows a change to restrictive data

    Examples:
      | paths   |
      | 1       |
      | 2       |
      | 3       |
      | 4       |
      | 1 2     |
      | 1 3     |
      | 1 4     |
      | 2 3     |
      | 2 4     |
      | 3 4     |
      | 1 2 3   |
      | 1 2 4   |
      | 1 3 4   |
      | 2 3 4   |
      | 1 2 3 4 |

  @req:NESCS-11 @threat:repetition @defence:sequence-number
  Scenario Outline: The late copies of a path that is <delay> slower are no repeats
    Given the unit works on permissive data
    When path <path> is slower than the others by <delay>
    Then it goes on working on permissive data for 2 s
    And it follows a change to restrictive data
    And it goes on working on restrictive data for 1.5 s

    Examples:
      | path | delay  |
      | 1    | 100 ms |
      | 4    | 1.3 s  |

  @req:NESCS-11
  Scenario: A damaged copy does not shut out the sound ones
    Given the unit works on permissive data
    When path 1 damages every datagram
    Then it goes on working on permissive data for 2 s

  @req:NESCS-12
  Scenario Outline: Without side <side> it works on, and is still safe
    Given the unit works on permissive data
    When side <side> of the unit fails
    Then it goes on working on permissive data for 1.5 s
    And it follows a change to restrictive data
    And it uses no permissive datagram with any flaw
    And it follows a change to permissive data
    When its partner falls silent
    Then it falls safe in time, and stays so for 500 ms
    When its datagrams are sound again
    Then it recovers by itself
    When side <side> of the unit is repaired
    Then it goes on working on permissive data for 1 s

    Examples:
      | side |
      | a    |
      | b    |

  @req:NESCS-12
  Scenario: Without either side it permits nothing
    Given the unit works on permissive data
    When side a of the unit fails
    And side b of the unit fails
    Then it permits nothing from 350 ms on, for 1 s
