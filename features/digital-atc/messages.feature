@needs:atc-on-board
Feature: The messages that an on-board unit takes
  The train is in circuit 204, and its stopping point is the end of 205.

  Background:
    Given the line "atc-trial", whatever the profile says of it
    And a "commuter" train "A" stands at "main 2900 m" facing up
    And a "commuter" train "B" stands at "main 3550 m" facing up
    And "atc-on-board" supervises the train "A"

  @req:DATC-04
  Scenario Outline: No message is valid when <flaw>
    When <flaw>
    Then the unit does without valid messages, and falls safe

    Examples:
      | flaw                                                         |
      | every frame to "atc-on-board" is corrupted                   |
      | one frame to "atc-on-board" is replayed in place of the rest |
      | every ATC message has the circuit 2                          |
      | every ATC message has the circuit 6                          |
      | every ATC message has the stop-circuit 2                     |
      | every ATC message has the stop-circuit 99                    |

  @req:DATC-04
  Scenario: A message out of turn does not move the stopping point
    When a frame that sets "atc-on-board.message-stop-circuit" to 6 is inserted
    Then "atc-on-board.stop" stays 205 for 1 s
    And the brakes stay off for 2 s

  @req:DATC-04
  Scenario: On a noisy rail it falls safe, and takes no wrong message
    When the noise on the rail rises from an Eb/N0 of 14 dB by 1 dB every 3 s until the emergency brake applies
    Then it fell safe at an Eb/N0 between 2 dB and 12 dB
    And it accepted no wrong message

  @req:DATC-05
  Scenario: A shorter silence is ridden out, and the loss time is not
    Then the unit rides out a silence of 200 ms less than its loss time
    When the ATC messages stop
    Then the emergency brake applies after the loss time

  @req:DATC-05
  Scenario: A moving train is stopped when its messages are cut
    When the train "A" is under way at 30 km/h
    And the link "atc-on-board" is cut
    Then the unit does without valid messages, and falls safe
    And the train "A" stops at least 300 m before "S11"

  @req:DATC-04
  Scenario Outline: A message that differs from the last in its <field> alone is judged anew
    When every ATC message has the <field> <value>
    Then the unit does without valid messages, and falls safe

    Examples:
      | field        | value |
      | unit         | 3     |
      | stop-unit    | 1     |
      | stop-company | 1     |

  @req:DATC-04
  Scenario: A sound message of the circuit after next is not valid
    When every ATC message has the circuit 6
    And every ATC message has the stop-circuit 6
    Then the unit does without valid messages, and falls safe
    And "atc-on-board.block" is 204

  @req:DATC-05
  Scenario: The emergency brake holds until the train stands, though the messages return
    When the train "A" is under way at 30 km/h
    And the ATC messages stop
    Then the unit does without valid messages, and falls safe
    And the cab shows 0 km/h
    When the ATC messages are right again
    Then the emergency brake stays on for 2 s, because of no-message
    When the train "A" has stopped
    And I wait up to 1.5 s until "atc-on-board.emergency" is false
