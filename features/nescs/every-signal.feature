@needs:nescs-lc
Feature: Every signal of a NESCS logic controller, on any site
  The steps name what one signal must show. The invariants hold every other field of every command to the block logic.

  Scenario Outline: Each signal goes from <before> to stop while <cause>
    Given its area is clear
    Then each of its signals in turn goes from <before> to stop while "<cause>", and then to <after>

    @req:NESCS-02
    Examples:
      | cause                       | before  | after   |
      | a train is in the near half | reduced | caution |
      | a train is in the far half  | reduced | reduced |
      | its guard relay is down     | reduced | reduced |
      | its guard relay is down     | caution | caution |

    @req:NESCS-14
    Examples:
      | cause                      | before  | after   |
      | its lamp has failed        | reduced | caution |
      | the lamp beyond has failed | reduced | reduced |
      | the lamp beyond has failed | caution | caution |
      | its FC is silent           | reduced | caution |
      | the unit beyond is silent  | reduced | reduced |

  @req:NESCS-02 @req:NESCS-14 @req:NESCS-19
  Scenario: Each signal goes from clear to stop for every cause, one after another
    Given its area is clear
    And every bit of the feedback that its logic has no use for is set
    Then each of its signals in turn goes from clear to stop while "a train is in the near half", and then to clear
    And each of its signals in turn goes from clear to stop while "a train is in the far half", and then to clear
    And each of its signals in turn goes from clear to stop while "its guard relay is down", and then to clear
    And each of its signals in turn goes from clear to stop while "its lamp has failed", and then to clear
    And each of its signals in turn goes from clear to stop while "the unit beyond is silent", and then to clear
    And each of its signals in turn goes from clear to stop while "its FC is silent", and then to clear
    And each of its signals in turn goes from clear to stop while "a train is in the near half", and then to clear

  @req:NESCS-12
  Scenario Outline: Each signal goes to stop without side <side> while <cause>
    Given its area is clear
    When side <side> of the unit fails
    Then each of its signals in turn goes from <aspect> to stop while "<cause>", and then to <aspect>

    Examples:
      | side | cause                      | aspect  |
      | a    | a train is in the far half | caution |
      | b    | the lamp beyond has failed | clear   |

  @req:NESCS-13
  Scenario: It adds a block to those of each neighbour
    Given its area is clear
    Then each signal before a neighbour in turn adds a block to the 0 that it is told of
    And each signal before a neighbour in turn adds a block to the 2 that it is told of
    And each signal before a neighbour in turn adds a block to the 1 that it is told of

  @req:NESCS-13
  Scenario: It tells each neighbour of the far half of its last block
    Given its area is clear
    Then each signal after a neighbour in turn tells it of a train in the block in rear

  @req:NESCS-14
  Scenario: A neighbour is not lost by a silence a little under 500 ms
    Given it works on permissive data from its first neighbour
    When every other gap between its neighbour's datagrams is 440 ms
    Then it goes on working on permissive data for 2 s

  @req:NESCS-14
  Scenario: A neighbour is lost by a silence a little over 500 ms
    Given it works on permissive data from its last neighbour
    When every other gap between its neighbour's datagrams is 560 ms
    Then it falls safe in time, and stays so for 1.5 s
    When its datagrams are sound again
    Then it recovers by itself

  @req:NESCS-04 @req:NESCS-05 @req:NESCS-06
  Scenario Outline: It takes no flawed datagram from its <partner>
    Given it works on restrictive data from its <partner>
    Then it uses no permissive datagram with any flaw

    Examples:
      | partner        |
      | last FC        |
      | last neighbour |

  @req:NESCS-02 @soak
  Scenario: A train holds its signals at stop for over 65.5 s
    Given its area is clear
    Then all its signals stay at stop for 67 s while "a train is in the near half"

  @req:NESCS-14 @soak
  Scenario: A lost neighbour holds its signal at stop for over 65.5 s
    Given it works on permissive data from its first neighbour
    When its partner falls silent
    Then it falls safe in time, and stays so for 67 s
    When its datagrams are sound again
    Then it recovers by itself
