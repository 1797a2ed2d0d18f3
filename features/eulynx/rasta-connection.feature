@needs:rasta-peer
Feature: A RaSTA connection
  These send only heartbeats, so they suit any endpoint, whatever its application.

  @req:RASTA-01
  Scenario: It is set up, closed and set up again
    Given a RaSTA connection
    Then the device's part of the set-up is well formed
    And the connection stands
    When the rig closes the connection
    Then the device sends nothing more in that connection
    Given a RaSTA connection
    Then the connection stands

  @req:RASTA-01
  Scenario: A version that is too old is refused
    When the rig offers the RaSTA version "0302"
    Then the device disconnects for "wrong version"
    When the rig offers the RaSTA version "0204"
    Then the device disconnects for "wrong version"
    Given a RaSTA connection
    Then the connection stands

  @req:RASTA-01
  Scenario: A later version is taken
    When the rig offers the RaSTA version "0304"
    Then the connection stands
    When the rig offers the RaSTA version "0400"
    Then the connection stands

  @req:RASTA-02 @req:RASTA-06
  Scenario: Heartbeats come in time
    Given a RaSTA connection
    Then the device sends at least every Th for 2 s, on every channel
    When the rig's datagrams take one channel at a time, in turn
    Then the connection stands for 1.5 s, and nothing is lost

  @req:RASTA-02 @threat:deletion @defence:time-out
  Scenario: Silence closes it at Tmax
    Given a RaSTA connection
    When the rig falls silent
    Then the device disconnects for "timeout"
    And that was at Tmax
    Given a RaSTA connection
    When the rig falls silent
    Then the device disconnects for "timeout"
    And that was at Tmax
    And I wait 1 s

  @req:RASTA-02 @req:RASTA-03
  Scenario: Flawed PDUs do not keep it up
    Given a RaSTA connection
    When the rig goes on with only flawed heartbeats
    Then the device disconnects for "timeout"
    And that was at Tmax

  @req:RASTA-04 @threat:delay @defence:time-stamp
  Scenario: PDUs that grow old do not keep it up
    Given a RaSTA connection
    When the rig goes on confirming one time stamp
    Then the device disconnects for "timeout"
    And that was between half of Tmax and Tmax

  @req:RASTA-02 @threat:deletion @defence:time-out
  Scenario: Silence closes it during a retransmission too
    Given a RaSTA connection
    When the rig loses a heartbeat, and falls silent after the next
    Then the device disconnects for "timeout"
    And that was at Tmax
    Given a RaSTA connection
    When the rig loses a heartbeat, and falls silent after its response
    Then the device disconnects for "timeout"

  @req:RASTA-06
  Scenario Outline: It does without channel <channel>
    Given a RaSTA connection
    When RaSTA channel <channel> is lost
    Then the connection stands for 2.5 s, and nothing is lost
    Given a RaSTA connection
    Then the connection stands

    Examples:
      | channel |
      | 1       |
      | 2       |

  @req:RASTA-07
  Scenario Outline: The device keeps to a window of <room>
    Given a RaSTA connection in which the rig has room for 256 PDUs
    Then the connection stands
    Given a RaSTA connection in which the rig has room for <room> PDUs
    Then unconfirmed, the device fills that room and sends no more

    Examples:
      | room |
      | 2    |
      | 3    |

  @req:RASTA-07
  Scenario: The device confirms before the rig's window is full
    Given a RaSTA connection
    Then the device confirms a burst of MWA heartbeats at once
    And the device confirms a burst of MWA heartbeats at once

  @req:RASTA-07
  Scenario Outline: The wrap of the rig's <count> disturbs nothing
    Given a RaSTA connection in which the rig's "<count>" will soon wrap
    Then the connection stands for 2 s, and nothing is lost
    Given a RaSTA connection in which the rig's "<count>" will soon pass 2³¹
    Then the connection stands for 2 s, and nothing is lost

    Examples:
      | count            |
      | sequence numbers |
      | clock            |
