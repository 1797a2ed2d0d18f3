@needs:atc-transceiver
Feature: A transmitter/receiver under each fault, in each state and for long
  Its invariants judge every report, detection signal and message on the way.

  Scenario Outline: It bears <name> twice, <state>
    Given the tap is on the last circuit, which is clear
    And its stopping point is ordered as 206, with the version 1
    And I wait 1 s
    When <move>
    And <fault>
    And I wait 2 s
    And <repair>
    And I wait "atc-transceiver.start-time"
    And <fault>
    And its stopping point is ordered as 205, with the version 2
    And I wait 2 s
    And <repair>
    And I wait "atc-transceiver.start-time"
    Then its level is reported as <level>
    And its messages carry that order, in HDLC frames with rising serial numbers

    @req:DATC-03
    Examples:
      | name            | state                  | move                                                    | fault                         | repair                                       | level |
      | a loss of power | under a shunt          | 5 % of its detection signal reaches the receiver        | "atc-transceiver" loses power | I set "atc-transceiver.power-cut" to false   | 5 %   |
      | a loss of power | without half 1         | half 1 of the transmitter/receiver fails                | "atc-transceiver" loses power | I set "atc-transceiver.power-cut" to false   | 100 % |
      | stale orders    | without half 2         | half 2 of the transmitter/receiver fails                | its orders are cut            | the network of "atc-transceiver" is restored | 100 % |
      | stale orders    | under a foreign signal | another circuit's detection signal reaches the receiver | its orders are cut            | the network of "atc-transceiver" is restored | 0 %   |

    @req:DATC-16
    Examples:
      | name               | state                  | move                                                    | fault                                                | repair                                         | level |
      | the loss of side a | without half 2         | half 2 of the transmitter/receiver fails                | the transmitter/receiver loses side a of the network | the network of "atc-transceiver" is restored   | 100 % |
      | the loss of side b | without half 1         | half 1 of the transmitter/receiver fails                | the transmitter/receiver loses side b of the network | the network of "atc-transceiver" is restored   | 100 % |
      | the loss of half 1 | under a foreign signal | another circuit's detection signal reaches the receiver | half 1 of the transmitter/receiver fails             | half 1 of the transmitter/receiver is repaired | 0 %   |
      | the loss of half 2 | under a shunt          | 5 % of its detection signal reaches the receiver        | half 2 of the transmitter/receiver fails             | half 2 of the transmitter/receiver is repaired | 5 %   |
      | the loss of half 1 | without half 2         | half 2 of the transmitter/receiver fails                | half 1 of the transmitter/receiver fails             | half 1 of the transmitter/receiver is repaired | 100 % |
      | the loss of half 2 | without half 1         | half 1 of the transmitter/receiver fails                | half 2 of the transmitter/receiver fails             | half 2 of the transmitter/receiver is repaired | 100 % |

  @soak @req:DATC-01 @req:DATC-03
  Scenario: It keeps its level and its periods through the wrap of every counter
    Given the tap is on the middle circuit, which is clear
    When its stopping point is ordered as 206, with the version 1
    And 28 % of its detection signal reaches the receiver
    And I wait 84 s
    Then its level is reported as 28 %
    And its messages carry that order, in HDLC frames with rising serial numbers

  @soak @req:DATC-01 @req:DATC-03
  Scenario: Replayed orders stay stale, and a foreign signal stays foreign
    Given the tap is on the middle circuit, which is clear
    And its stopping point is ordered as 206, with the version 1
    And an ATC message is sent every 320 ms
    When another circuit's detection signal reaches the receiver
    And its orders are replayed
    And I wait 66 s
    Then no ATC message is sent from 0 s on
    And its level is reported as 0 %
