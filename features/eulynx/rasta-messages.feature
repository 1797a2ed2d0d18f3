@needs:rasta-echo
Feature: What reaches the application over RaSTA
  The device's application sends every message back.

  Scenario Outline: Messages arrive once and in order when <mishap>
    Given a RaSTA connection
    Then five messages come back once each and in order, when "<mishap>"
    And the connection stands

    @req:RASTA-04
    Examples:
      | mishap                              |
      | nothing happens to them             |
      | a datagram comes twice              |
      | a PDU is repeated in a new datagram |
      | one is overtaken                    |
      | one comes long after Tseq           |

    @req:RASTA-05
    Examples:
      | mishap                    |
      | one is lost               |
      | one of the echoes is lost |

  @req:RASTA-06
  Scenario Outline: Messages arrive once and in order without channel <channel>
    Given a RaSTA connection
    When RaSTA channel <channel> is lost
    Then five messages come back once each and in order, when "nothing happens to them"

    Examples:
      | channel |
      | 1       |
      | 2       |

  @req:RASTA-07
  Scenario: Messages keep to the window too
    Given a RaSTA connection in which the rig has room for 3 PDUs
    Then unconfirmed, the device fills that room with echoes and sends no more
