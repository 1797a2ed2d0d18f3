@needs:atc-transceiver
Feature: What a transmitter/receiver puts into the rails
  Its invariants hold all that it reports and sends to its specification. Scenarios with the code of a circuit
  are worked examples for the trial area.

  @req:DATC-01 @req:DATC-03
  Scenario: No two circuits are mixed up
    Given the tap is on the first circuit, which is clear
    Then each circuit in turn has its own detection signal, level and messages

  @req:DATC-01
  Scenario Outline: A foreign signal on the <place> circuit counts for nothing, even at <level>
    Given the tap is on the <place> circuit, which is clear
    When <level> of its detection signal reaches the receiver
    And another circuit's detection signal reaches the receiver
    Then its level is reported as 0 %

    Examples:
      | place | level |
      | first | 100 % |
      | last  | 50 %  |

  @req:DATC-03
  Scenario: Orders from both ends of their ranges follow one another
    Given the tap is on the first circuit, which is clear
    When its stopping point is ordered as 101, with the version 255
    Then its messages carry that order, in HDLC frames with rising serial numbers
    When its stopping point is ordered as 25599, with the version 255
    Then its messages carry that order, in HDLC frames with rising serial numbers
    When its stopping point is ordered as 25599, with the version 1
    Then its messages carry that order, in HDLC frames with rising serial numbers

  @req:DATC-01
  Scenario Outline: Circuit <circuit> is fed its own detection signal, and only that counts as its level
    Given "atc-transceiver" is set up for the trial area
    And the tap is on the circuit <circuit>, which is clear
    Then the detection signal <word> is fed every 160 ms
    When <level> of its detection signal reaches the receiver
    Then its level is reported as <level>
    When another circuit's detection signal reaches the receiver
    Then its level is reported as 0 %

    Examples:
      | circuit | word | level |
      | 201     | 4135 | 5 %   |
      | 202     | 4212 | 15 %  |
      | 203     | 430F | 25 %  |
      | 204     | 445C | 28 %  |
      | 205     | 4541 | 32 %  |
      | 206     | 4666 | 35 %  |
      | 207     | 477B | 38 %  |
      | 208     | 48C0 | 42 %  |

  @req:DATC-01
  Scenario: The level is reported over its whole range
    Given the tap is on the middle circuit, which is clear
    Then its level is reported as 100 %
    When 60 % of its detection signal reaches the receiver
    Then its level is reported as 60 %
    When 0 % of its detection signal reaches the receiver
    Then its level is reported as 0 %

  @req:DATC-03
  Scenario Outline: Circuit <circuit> follows its own order when that is shortened
    Given "atc-transceiver" is set up for the trial area
    And the tap is on the circuit <circuit>, which is clear
    And its stopping point is ordered as 305, with the version 1
    And I wait 1 s
    When its stopping point is ordered as <circuit>, with the version 1
    Then its messages carry that order, in HDLC frames with rising serial numbers

    Examples:
      | circuit |
      | 201     |
      | 202     |
      | 203     |
      | 204     |
      | 205     |
      | 206     |
      | 207     |
      | 208     |

  @req:DATC-03
  Scenario: The ordered message goes out every 320 ms
    Given the tap is on the middle circuit, which is clear
    When its stopping point is ordered as 206, with the version 1
    Then an ATC message is sent every 320 ms
    And its messages carry that order, in HDLC frames with rising serial numbers

  @req:DATC-03
  Scenario: A run of ones is stuffed, and the waveform is MSK
    Given the tap is on the last circuit, which is clear
    When its stopping point is ordered as 12763, with the version 255
    Then its messages carry that order, in HDLC frames with rising serial numbers
    And its waveform carries that order, and is at least "atc-transceiver.likeness" like ideal MSK

  @req:DATC-03
  Scenario: Without an order there is no message
    Given the tap is on the middle circuit, which is clear
    When its stopping point is ordered as 0, with the version 1
    Then no ATC message is sent from "atc-transceiver.response-time" on
    When its stopping point is ordered as 206, with the version 1
    Then an ATC message is sent every 320 ms

  @req:DATC-03
  Scenario Outline: Orders that are <flaw> go stale
    Given the tap is on the middle circuit, which is clear
    And its stopping point is ordered as 206, with the version 1
    And an ATC message is sent every 320 ms
    When its orders are <flaw>
    Then no ATC message is sent from "atc-transceiver.stale-time" on

    Examples:
      | flaw        |
      | cut         |
      | corrupted   |
      | masqueraded |
      | replayed    |

  @req:DATC-16
  Scenario Outline: It works on when <loss>
    Given the tap is on the middle circuit, which is clear
    And its stopping point is ordered as 206, with the version 1
    When <loss>
    Then an ATC message is sent every 320 ms
    And its own detection signal is fed every 160 ms
    When 28 % of its detection signal reaches the receiver
    Then its level is reported as 28 %
    When its stopping point is ordered as 205, with the version 1
    Then its messages carry that order, in HDLC frames with rising serial numbers

    Examples:
      | loss                                                 |
      | the transmitter/receiver loses side a of the network |
      | the transmitter/receiver loses side b of the network |
      | half 1 of the transmitter/receiver fails             |
      | half 2 of the transmitter/receiver fails             |

  @req:DATC-16
  Scenario: Without either half, it falls safe
    Given the tap is on the middle circuit, which is clear
    And its stopping point is ordered as 206, with the version 1
    And an ATC message is sent every 320 ms
    When half 1 of the transmitter/receiver fails
    And half 2 of the transmitter/receiver fails
    Then no ATC message is sent from "atc-transceiver.response-time" on

  @req:DATC-01 @req:DATC-03
  Scenario: In a line, it detects a train and stops it short of the next
    Given the line around "atc-transceiver"
    And the train "A" stands ready to run at 65 km/h up to a joint inside the area of "atc-transceiver"
    And the train "B" stands in the circuit beyond that joint
    And "atc-transceiver" feeds the circuit before that joint
    And Digital ATC supervises every train
    When the train "A" is under way at 65 km/h
    Then the train "A" stops between 5 m and 20 m before its stopping point
    And the circuit before that joint shows occupied
