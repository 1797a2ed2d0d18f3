@needs:nescs-lc
Feature: The block logic of a NESCS logic controller
  The worked examples are for LC1 of the field trial. Inbound, its I3 and I2 lead to the neighbour's I1.
  Outbound, the neighbour's O2 leads to its O1, and that to the home signal OH.

  @req:NESCS-02 @only:usual-site
  Scenario Outline: A train in the <half> half of the block of <signal>
    Given its area is clear
    When a train enters the <half> half of the block of <signal>
    Then it commands I3 "<I3>", I2 "<I2>" and O1 "<O1>"
    When a train leaves the <half> half of the block of <signal>
    Then it commands I3 "clear 3 clear", I2 "clear 3 clear" and O1 "clear 2 clear"

    Examples:
      | half | signal | I3              | I2              | O1              |
      | near | I3     | stop 0 occupied | clear 3 clear   | clear 2 clear   |
      | far  | I3     | stop 0 occupied | clear 3 clear   | clear 2 clear   |
      | near | I2     | caution 1 clear | stop 0 occupied | clear 2 clear   |
      | far  | I2     | caution 1 clear | stop 0 occupied | clear 2 clear   |
      | near | O1     | clear 3 clear   | clear 3 clear   | stop 0 occupied |
      | far  | O1     | clear 3 clear   | clear 3 clear   | stop 0 occupied |

  @req:NESCS-02 @only:usual-site
  Scenario Outline: A dropped guard relay holds <signal> at stop
    Given its area is clear
    When the guard relay at <signal> drops
    Then it commands I3 "<I3>", I2 "<I2>" and O1 "<O1>"

    Examples:
      | signal | I3              | I2            | O1            |
      | I3     | stop 0 clear    | clear 3 clear | clear 2 clear |
      | I2     | caution 1 clear | stop 0 clear  | clear 2 clear |
      | O1     | clear 3 clear   | clear 3 clear | stop 0 clear  |

  @req:NESCS-02 @only:usual-site
  Scenario: Caution is raised for a train with good brakes, and for that train only
    Given its area is clear
    And the home signal goes to stop
    When a train gives O1 the code high-braking
    Then it commands I3 "clear 3 clear", I2 "clear 3 clear" and O1 "reduced 1 clear"
    When a train enters the near half of the block of O1
    Then it commands I3 "clear 3 clear", I2 "clear 3 clear" and O1 "stop 0 occupied"
    When a train leaves the near half of the block of O1
    Then it commands I3 "clear 3 clear", I2 "clear 3 clear" and O1 "caution 1 clear"

  @req:NESCS-02 @only:usual-site
  Scenario: A code raises neither a stop nor another signal, and a normal code ends it
    Given its area is clear
    And a train enters the near half of the block of I2
    When a train gives I2 the code high-braking
    Then it commands I3 "caution 1 clear", I2 "stop 0 occupied" and O1 "clear 2 clear"
    When a train gives I3 the code high-braking
    Then it commands I3 "reduced 1 clear", I2 "stop 0 occupied" and O1 "clear 2 clear"
    When a train gives I3 the code normal
    Then it commands I3 "caution 1 clear", I2 "stop 0 occupied" and O1 "clear 2 clear"

  @req:NESCS-02 @req:NESCS-14 @only:usual-site
  Scenario Outline: A code does not clear a signal when <cause>
    Given its area is clear
    And a train gives I2 the code high-braking
    When <cause>
    Then it commands I3 "<I3>", I2 "<I2>" and O1 "<O1>"

    Examples:
      | cause                                          | I3              | I2              | O1            |
      | the guard relay at I2 drops                    | caution 1 clear | stop 0 clear    | clear 2 clear |
      | a lamp fails at I1                             | caution 1 clear | stop 0 clear    | clear 2 clear |
      | a lamp fails at I2                             | stop 0 clear    | stop 0 clear    | clear 2 clear |
      | a train enters the far half of the block of I2 | caution 1 clear | stop 0 occupied | clear 2 clear |

  @req:NESCS-02 @only:usual-site
  Scenario: A code does not outlast a failed lamp
    Given its area is clear
    And the home signal goes to stop
    And a train gives O1 the code high-braking
    When a lamp fails at O1
    Then it commands I3 "clear 3 clear", I2 "clear 3 clear" and O1 "stop 0 clear"
    When the lamp at O1 is replaced
    Then it commands I3 "clear 3 clear", I2 "clear 3 clear" and O1 "caution 1 clear"

  @req:NESCS-04 @req:NESCS-05 @req:NESCS-06 @req:NESCS-07 @only:usual-site
  Scenario Outline: It defends its conversation with <fc> too
    Given it works on restrictive data from <fc>
    Then it uses no permissive datagram with any flaw
    And it follows a change to permissive data
    When its datagrams are late by "lost, 0 ms, 0 ms"
    Then its second command from then has the time-out flag
    And it falls safe in time, and stays so for 1.5 s

    Examples:
      | fc |
      | I3 |
      | O1 |
      | OH |

  @req:NESCS-14 @req:NESCS-16
  Scenario: Two datagrams in a row do not bring a lost neighbour back, and it warns of the loss
    Given it works on permissive data from its first neighbour
    And remote monitoring is watching it
    And it raises no warning
    When its datagrams are late by "lost, lost, lost, 0 ms, 0 ms"
    Then it falls safe in time, and stays so for 2.5 s
    And it raises the warning partner-lost

  @req:NESCS-13 @only:usual-site
  Scenario Outline: The neighbour has <blocks> clear blocks
    Given its area is clear
    When the neighbour has <blocks> clear blocks at I1
    Then it commands I3 "<I3>", I2 "<I2>" and O1 "<O1>"

    Examples:
      | blocks | I3            | I2              | O1            |
      | 0      | clear 2 clear | caution 1 clear | clear 2 clear |
      | 1      | clear 3 clear | clear 2 clear   | clear 2 clear |
      | 2      | clear 3 clear | clear 3 clear   | clear 2 clear |

  @req:NESCS-13 @only:usual-site
  Scenario: The interface FC brings in the home signal
    Given its area is clear
    When the home signal goes to stop
    Then it commands I3 "clear 3 clear", I2 "clear 3 clear" and O1 "caution 1 clear"

  @req:NESCS-13 @only:usual-site
  Scenario: It tells its neighbour of the block in rear of its first signal
    Given its area is clear
    When a train enters the far half of the block of O2
    Then it tells its neighbour that O1 is proved and the block in rear is occupied
    And it commands I3 "clear 3 clear", I2 "clear 3 clear" and O1 "clear 2 clear"
    When a train leaves the far half of the block of O2
    Then it tells its neighbour that O1 is proved and the block in rear is clear

  @req:NESCS-13 @req:NESCS-14
  Scenario Outline: A permissive word with <flaw> from its neighbour is not used
    Given it works on restrictive data from its first neighbour
    When each datagram is followed by a permissive one with "<flaw>"
    Then it goes on working on restrictive data for 3.6 s
    When its datagrams are sound again
    Then it follows a change to permissive data
    When its datagrams all have "<flaw>"
    Then it falls safe in time, and stays so for 1.5 s

    Examples:
      | flaw                |
      | the same number     |
      | an earlier number   |
      | a number 9 ahead    |
      | a wrong source      |
      | a wrong destination |
      | a wrong CRC         |
      | an echo 600 ms old  |
      | no echo             |

  @req:NESCS-13
  Scenario Outline: Path <path> to its neighbour is enough
    Given it works on permissive data from its first neighbour
    When only the paths "<path>" are left
    Then it goes on working on permissive data for 1.5 s
    And it follows a change to restrictive data

    Examples:
      | path |
      | 1    |
      | 2    |

  @req:NESCS-14 @only:usual-site
  Scenario Outline: A lamp fails at <signal>
    Given its area is clear
    When a lamp fails at <signal>
    Then it commands I3 "<I3>", I2 "<I2>" and O1 "<O1>"
    And it tells its neighbour that O1 is <word> and the block in rear is clear

    Examples:
      | signal | I3              | I2            | O1            | word     |
      | I3     | stop 0 clear    | clear 3 clear | clear 2 clear | proved   |
      | I2     | stop 0 clear    | stop 0 clear  | clear 2 clear | proved   |
      | I1     | caution 1 clear | stop 0 clear  | clear 2 clear | proved   |
      | O1     | clear 3 clear   | clear 3 clear | stop 0 clear  | unproved |
      | OH     | clear 3 clear   | clear 3 clear | stop 0 clear  | proved   |

  @req:NESCS-14 @only:usual-site
  Scenario Outline: The unit at <signal> is lost
    Given its area is clear
    When the unit at <signal> falls silent
    Then it commands I3 "<I3>", I2 "<I2>" and O1 "<O1>"
    And it tells its neighbour that O1 is <word> and the block in rear is <rear>

    Examples:
      | signal | I3              | I2              | O1              | word     | rear     |
      | I3     | stop 0 occupied | clear 3 clear   | clear 2 clear   | proved   | clear    |
      | I2     | stop 0 occupied | stop 0 occupied | clear 2 clear   | proved   | clear    |
      | I1     | caution 1 clear | stop 0 occupied | clear 2 clear   | proved   | clear    |
      | O1     | clear 3 clear   | clear 3 clear   | stop 0 occupied | unproved | occupied |
      | OH     | clear 3 clear   | clear 3 clear   | stop 0 occupied | proved   | clear    |

  @req:NESCS-19 @only:usual-site
  Scenario: It works by the network that is planned from the system definition
    Given the network of the field trial
    Then every unit has an ID and addresses of its own
    And the fullest optical path has at most 4 FCs
    When its area is clear
    Then it commands each of its FCs under the ID that the network gives that FC

  @req:NESCS-12 @req:NESCS-13
  Scenario Outline: Path <path> to its neighbour needs side <own>, and not side <other>
    Given it works on permissive data from its first neighbour
    When only the paths "<path>" are left
    And side <other> of the unit fails
    Then it goes on working on permissive data for 1 s
    When side <other> of the unit is repaired
    And side <own> of the unit fails
    And I wait 1.5 s
    Then it stays on the safe side for 600 ms

    Examples:
      | path | own | other |
      | 1    | a   | b     |
      | 2    | b   | a     |
