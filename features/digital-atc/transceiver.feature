@needs:atc-transceiver
Feature: What a transmitter/receiver puts into the rails

  @req:DATC-01
  Scenario Outline: Circuit <circuit> is fed its own detection signal
    Given the tap is on the circuit <circuit>, which is clear
    Then the detection signal <word> is fed every 160 ms

    Examples:
      | circuit | word |
      | 201     | 4135 |
      | 208     | 48C0 |

  @req:DATC-01
  Scenario: The received level is reported, and only of its own signal
    Given the tap is on the circuit 204, which is clear
    When 42 % of its detection signal reaches the receiver
    Then its level is reported as 42 %
    When 28 % of its detection signal reaches the receiver
    Then its level is reported as 28 %
    When another circuit's detection signal reaches the receiver
    Then its level is reported as 0 %

  @req:DATC-03
  Scenario: The ordered message goes out every 320 ms
    Given the tap is on the circuit 204, which is clear
    When its stopping point is ordered as 206, with the version 1
    Then an ATC message is sent every 320 ms
    And its messages carry that order, in HDLC frames with rising serial numbers

  @req:DATC-03
  Scenario: A run of ones is stuffed, and the waveform is MSK
    Given the tap is on the circuit 207, which is clear
    When its stopping point is ordered as 12763, with the version 255
    Then its messages carry that order, in HDLC frames with rising serial numbers
    And its waveform carries that order, and is at least 95 % like ideal MSK

  @req:DATC-03
  Scenario: Without an order there is no message
    Given the tap is on the circuit 204, which is clear
    When its stopping point is ordered as 0, with the version 1
    Then no ATC message is sent from 640 ms on
    When its stopping point is ordered as 206, with the version 1
    Then an ATC message is sent every 320 ms
    When its orders cease
    Then no ATC message is sent from 1.4 s on

  @req:DATC-16
  Scenario Outline: It works on when <loss>
    Given the tap is on the circuit 204, which is clear
    And its stopping point is ordered as 206, with the version 1
    When <loss>
    Then an ATC message is sent every 320 ms
    And its level is reported as 100 %

    Examples:
      | loss                                                 |
      | the transmitter/receiver loses side a of the network |
      | the transmitter/receiver loses side b of the network |
      | half 1 of the transmitter/receiver fails             |
      | half 2 of the transmitter/receiver fails             |

  @req:DATC-01 @req:DATC-03
  Scenario: In a line, it detects a train and stops it short of the next
    Given the line "atc-trial", whatever the profile says of it
    And "atc-transceiver" feeds the circuit "205"
    And a "commuter" train "A" stands at "main 2990 m" facing up
    And a "commuter" train "B" stands at "main 3550 m" facing up
    And Digital ATC supervises every train
    When the train "A" is under way at 65 km/h
    Then the train "A" stops between 5 m and 20 m before "S11"
    And the signal "S10" shows stop
