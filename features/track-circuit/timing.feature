@needs:track-circuit
Feature: Occupying and clearing a track circuit
  The receiver is quick to show a train, and slow to believe that it has gone.

  @req:TC-01
  Scenario: A shunt shows occupied within 500 ms
    Given the track shows clear
    When a shunt of 0.06 ohm is applied 50 % along the track
    Then the track shows occupied within "track-circuit.occupy-time"
    And the track stays occupied for 2 s

  @req:TC-01
  Scenario: The slowest of ten shunts shows occupied within 500 ms
    Given the track shows clear
    Then in each of 10 tries, "track-circuit.clear" becomes false within "track-circuit.occupy-time" of setting "track-circuit.shunt" to true

  @req:TC-02
  Scenario: The track clears after the clearing time, and no sooner
    Given the track shows clear
    And a train stands on the track
    When the shunt is removed
    Then the track shows clear after the clearing time, and no sooner
    And the track stays clear for 1 s

  @req:TC-04
  Scenario: Short losses of shunt never show clear, and a long one does
    Given the track shows clear
    And a train stands on the track
    Then the track stays occupied through 3 losses of shunt just short of the clearing time
    When the shunt is removed
    Then the track goes on to show clear
