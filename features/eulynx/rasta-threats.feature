@needs:rasta-peer
Feature: RaSTA's defences
  Apart from the flaw that a scenario names, every PDU of the rig's is sound and has valid codes.

  Scenario Outline: A <PDU> with <flaw> is dropped
    Given a RaSTA connection
    Then the device drops a <PDU> with "<flaw>"
    And the connection stands

    @req:RASTA-03 @threat:corruption @defence:safety-code
    Examples:
      | PDU           | flaw                  |
      | heartbeat     | a wrong bit in a code |
      | message       | a wrong bit in a code |
      | disconnection | a wrong bit in a code |
      | heartbeat     | a wrong length        |

    @req:RASTA-03 @threat:masquerade @defence:identifiers
    Examples:
      | PDU           | flaw             |
      | heartbeat     | another sender   |
      | heartbeat     | another receiver |
      | message       | another sender   |
      | message       | another receiver |
      | disconnection | another sender   |
      | disconnection | another receiver |

    @req:RASTA-04 @threat:repetition @defence:sequence-number
    Examples:
      | PDU           | flaw                        |
      | heartbeat     | a number that has been used |
      | message       | a number that has been used |
      | disconnection | a number that has been used |

    @req:RASTA-04 @threat:insertion @defence:sequence-number
    Examples:
      | PDU       | flaw                                  |
      | heartbeat | a number far ahead                    |
      | heartbeat | a confirmation of what was never sent |
      | message   | a number far ahead                    |
      | message   | a confirmation of what was never sent |

    @req:RASTA-04 @threat:delay @defence:time-stamp
    Examples:
      | PDU       | flaw                        |
      | heartbeat | a time stamp that goes back |
      | heartbeat | a time stamp Tmax ahead     |
      | message   | a time stamp that goes back |
      | message   | a time stamp Tmax ahead     |

  @req:RASTA-03 @threat:corruption @defence:safety-code
  Scenario: Other PDUs that are malformed are dropped, one after another
    Given a RaSTA connection
    Then the device drops a message with "a wrong length"
    And the device drops a disconnection with "a wrong length"
    And the device drops a heartbeat with "an unknown type"
    And the device drops a flawed PDU of each type that would otherwise end the connection
    And the connection stands
    And the device drops what is flawed in a retransmission

  @req:RASTA-04 @threat:insertion @defence:sequence-number
  Scenario: Other PDUs that are out of range are dropped, one after another
    Given a RaSTA connection
    Then the device drops a request for retransmission with "a number that has been used"
    And the device drops a heartbeat with "a count that has been passed"
    And the device drops a heartbeat with "a confirmation that goes back"
    And the device drops a disconnection with "a number far ahead"
    And the device drops a disconnection with "a confirmation of what was never sent"
    And the device drops a heartbeat with "a count far ahead"
    And the connection stands

  @req:RASTA-04 @threat:resequencing @defence:sequence-number
  Scenario: Datagrams that change places are put in order
    Given a RaSTA connection
    When two of the rig's heartbeats change places
    Then the connection stands for 500 ms, and nothing is lost
    When Ndefer of the rig's heartbeats overtake another
    Then the connection stands for 500 ms, and nothing is lost
    When the rig's count leaps by 10 × Ndefer
    Then the connection stands for 500 ms, and nothing is lost
    When Ndefer of the rig's heartbeats overtake another
    Then the connection stands for 500 ms, and nothing is lost

  @req:RASTA-05 @threat:deletion @defence:sequence-number
  Scenario: The device asks for what it has lost
    Given a RaSTA connection
    Then the device asks again for a heartbeat of the rig's that is lost
    And the connection stands
    And the device asks again for a heartbeat of the rig's that is lost
    And the connection stands
    And the device asks again after a gap of 10 × Nsendmax, and ignores all until it has the response

  @req:RASTA-05 @req:RASTA-07
  Scenario: A loss at the wrap of the sequence numbers is repaired
    Given a RaSTA connection in which the rig's "sequence numbers" will soon wrap
    Then the device asks again for a heartbeat of the rig's that is lost
    And the connection stands

  @req:RASTA-05
  Scenario: The device answers for what the rig has lost
    Given a RaSTA connection
    Then the device answers a request for a heartbeat of its own that is lost
    And the connection stands
    And the device answers a request for a heartbeat of its own that is lost
    And the connection stands
    And the device repairs a loss each way at once
    And the connection stands
    When the rig sends "retransmitted data" out of place
    Then the device disconnects for "unexpected type"

  @req:RASTA-08
  Scenario Outline: It disconnects on <PDU>
    Given a RaSTA connection
    When the rig sends "<PDU>" out of place
    Then the device disconnects for "<reason>"
    Given a RaSTA connection
    Then the connection stands

    Examples:
      | PDU                                            | reason                  |
      | a connection request                           | unexpected type         |
      | a connection response                          | unexpected type         |
      | a retransmission response                      | unexpected type         |
      | retransmitted data                             | unexpected type         |
      | a request for what has been confirmed          | retransmission failed   |
      | an earlier confirmed time stamp                | protocol sequence error |
      | a confirmed time stamp Tmax ahead              | protocol sequence error |
      | a message with an earlier confirmed time stamp | protocol sequence error |

  @req:RASTA-08
  Scenario Outline: It refuses a set-up with a wrong <flaw>
    Then the device refuses a set-up whose last PDU has the wrong "<flaw>"
    Given a RaSTA connection
    Then the connection stands

    Examples:
      | flaw   |
      | type   |
      | number |
      | sender |

  @req:RASTA-03 @threat:masquerade @defence:identifiers
  Scenario: It takes no set-up from a stranger
    Given a RaSTA connection
    Then the device answers no set-up with a wrong code, sender or receiver
    And the device drops a flawed heartbeat at the end of a set-up
    Given a RaSTA connection
    Then the connection stands
