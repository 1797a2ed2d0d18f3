@needs:track-circuit @req:TC-06
Feature: A track circuit fails to the safe side

  Scenario Outline: The track shows occupied when <failure>
    Given the track shows clear
    When <failure>
    Then the track shows occupied within "track-circuit.occupy-time"
    And the track stays occupied for 2 s

    Examples:
      | failure              |
      | a rail breaks        |
      | the transmitter dies |

  Scenario: An empty track shows occupied without power, and for the clearing time after it
    Given the track shows clear
    When "track-circuit" loses power
    Then the track relay drops within "track-circuit.occupy-time"
    When I wait 1 s
    And "track-circuit" gets its power back
    Then the track relay stays down for the clearing time
    And the track shows clear

  Scenario: Without power the receiver does not go on reporting a clear track
    Given the track shows clear
    Then "track-circuit.clear" is no longer reported once its device has lost power
    When "track-circuit" gets its power back
    And the track shows clear

  Scenario: It wakes reporting a train that came while it had no power
    Given the track shows clear
    When "track-circuit" loses power
    And I wait 1 s
    And a shunt of 0.06 ohm is applied 50 % along the track
    Then "track-circuit.clear" is false for 2 s from its first report after the power returns
