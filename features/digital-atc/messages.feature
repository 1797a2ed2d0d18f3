@needs:atc-on-board
Feature: The messages that an on-board unit takes

  Rule: On the unit's site

    Background:
      Given the site of "atc-on-board"
      And the train "A" stands 100 m before the end of a circuit, on open line
      And "atc-on-board" supervises the train "A"

    @req:DATC-04
    Scenario Outline: No message is valid when <flaw>
      When <flaw>
      Then the unit does without valid messages, and falls safe

      Examples:
        | flaw                                                                         |
        | every frame to "atc-on-board" is corrupted                                   |
        | one frame to "atc-on-board" is replayed in place of the rest                 |
        | every ATC message has the unit 0                                             |
        | every ATC message names the circuit -1 ahead, and the stopping point 1 ahead |
        | every ATC message names the circuit 0 ahead, and the stopping point -1 ahead |

    @req:DATC-04
    Scenario Outline: It counts the valid messages when <flaw>
      When <flaw>
      Then the brakes stay off for 3 s

      Examples:
        | flaw                                            |
        | the next 2 frames to "atc-on-board" are deleted |
        | the next 3 frames to "atc-on-board" are deleted |
        | every frame to "atc-on-board" is repeated       |
        | the next frame to "atc-on-board" is resequenced |

    @req:DATC-04
    Scenario: A message out of turn does not move the stopping point
      When the stopping point is 1 circuit ahead
      Then the unit takes the circuit 1 ahead for its stop
      When a frame that moves the stopping point to the circuit 0 ahead is inserted
      Then the brakes stay off for 2 s
      And the unit takes the circuit 1 ahead for its stop

    @req:DATC-04
    Scenario: On a noisy rail it falls safe, and takes no wrong message
      When the noise on the rail rises from an Eb/N0 of 14 dB by 1 dB every 3 s until the emergency brake applies
      Then it fell safe at an Eb/N0 between 2 dB and 12 dB
      And it accepted no wrong message

    @req:DATC-05
    Scenario: A shorter silence is ridden out, and the loss time is not
      Then the unit rides out a silence of 200 ms less than its loss time
      And the unit rides out a silence of 200 ms less than its loss time
      When the ATC messages stop
      Then the emergency brake applies after the loss time

    @req:DATC-05
    Scenario: A moving train is stopped when its messages are cut
      When the train "A" is under way at 30 km/h
      And the link "atc-on-board" is cut
      Then the unit does without valid messages, and falls safe
      When the train "A" has stopped
      Then the emergency brake stays on for 2 s, because of no-message

    @req:DATC-05
    Scenario: A transponder is no sign of life
      When the ATC messages stop
      And a transponder gives the circuit 0 ahead, 50 m from its start
      Then "atc-on-board" keeps its invariants for 3 s
      And the emergency brake stays on for 500 ms, because of no-message

    @req:DATC-04
    Scenario Outline: A message that differs from the last in its <field> alone is judged anew
      When every ATC message has the <field> <value>
      Then the unit does without valid messages, and falls safe

      Examples:
        | field        | value |
        | unit         | 255   |
        | stop-unit    | 255   |
        | stop-company | 7     |

    @req:DATC-04
    Scenario: A sound message of the circuit after next is not valid
      When every ATC message names the circuit 2 ahead, and the stopping point 2 ahead
      Then the unit does without valid messages, and falls safe
      And the unit takes the circuit 0 ahead for its block

    @req:DATC-05
    Scenario: The emergency brake holds until the train stands, though the messages return
      When the train "A" is under way at 30 km/h
      And the ATC messages stop
      Then the unit does without valid messages, and falls safe
      And the cab shows 0 km/h
      When the ATC messages are right again
      Then the emergency brake stays on for 2 s, because of no-message
      And the emergency brake comes off

  Rule: Either side of its reach

    @req:DATC-04
    Scenario Outline: A message of the next circuit, <where> reach, <effect>
      Given the site of "atc-on-board"
      And the train "A" stands with the next circuit <where> its reach
      And "atc-on-board" supervises the train "A"
      When every ATC message names the circuit 1 ahead, and the stopping point 2 ahead
      Then "atc-on-board" keeps its invariants for 1 s
      And the unit takes the circuit <count> ahead for its block

      Examples:
        | where  | effect       | count |
        | within | is valid     | 1     |
        | beyond | is not valid | 0     |

  Rule: In the circuit 204 of the trial line

    @req:DATC-04
    Scenario Outline: No message is valid when <flaw>
      Given the line "atc-trial", whatever the profile says of it
      And a "commuter" train "A" stands at "main 2900 m" facing up
      And a "commuter" train "B" stands at "main 3550 m" facing up
      And "atc-on-board" supervises the train "A"
      When <flaw>
      Then the unit does without valid messages, and falls safe

      Examples:
        | flaw                                      |
        | every ATC message has the circuit 2       |
        | every ATC message has the circuit 6       |
        | every ATC message has the stop-circuit 2  |
        | every ATC message has the stop-circuit 99 |
