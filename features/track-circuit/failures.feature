@needs:track-circuit @req:TC-06
Feature: A track circuit fails to the safe side

  Scenario Outline: The track shows occupied when <failure>
    Given the track shows clear
    When <failure>
    Then the track shows occupied within 500 ms
    And the track stays occupied for 2 s

    Examples:
      | failure              |
      | a rail breaks        |
      | the transmitter dies |

  Scenario: An empty track shows occupied without power, and for the clearing time after it
    Given the track shows clear
    When the receiver's power is cut
    Then the track relay drops within 500 ms
    When I wait 1 s
    And the receiver's power returns
    Then the track relay stays down for the clearing time
    And the track shows clear

  Scenario: Without power the receiver does not go on reporting a clear track
    Given the track shows clear
    Then "track-circuit.clear" is no longer reported once its device has lost power
    When the receiver's power returns
    And I wait up to 5 s until "track-circuit.clear" is true
