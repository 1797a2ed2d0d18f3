@needs:atc-on-board
Feature: Each cause of the emergency brake, in each state
  The invariants judge how soon it applies, what it shows, and that it holds until the train stands.

  Background:
    Given the site of "atc-on-board"
    And the train "A" stands 100 m before the end of a circuit, on open line
    And "atc-on-board" supervises the train "A"

  Scenario Outline: It meets <cause> on the move, and again at the stand
    When the train "A" is under way at 25 km/h
    And I wait 1 s
    And the unit meets "<cause>"
    Then the emergency brake applies because of <reason>
    When the unit is rid of "<cause>"
    Then the emergency brake comes off
    When the unit meets "<cause>"
    Then the emergency brake applies because of <reason>
    And "atc-on-board" keeps its invariants for 1.5 s
    When the unit is rid of "<cause>"
    Then the emergency brake comes off
    When the train "A" is under way at 20 km/h
    And I wait 1 s
    And the unit meets "<cause>"
    Then the emergency brake applies because of <reason>
    When the unit is rid of "<cause>"
    Then the emergency brake comes off

    @req:DATC-05
    Examples:
      | cause              | reason     |
      | silence            | no-message |
      | an unknown version | version    |

    @req:DATC-06
    Examples:
      | cause             | reason     |
      | a lost tachometer | tachometer |

    @req:DATC-16
    Examples:
      | cause                    | reason    |
      | two failed control units | equipment |
      | two failed databases     | equipment |

  @req:DATC-05 @req:DATC-13
  Scenario Outline: Under the service brake it meets <first>, and then <second>
    When the train "A" is under way at 35 km/h
    And the stopping point is 0 circuits ahead
    And ATC applies the brake
    And the unit meets "<first>"
    Then the emergency brake applies because of <reason>
    When I wait 500 ms
    And the unit meets "<second>"
    Then the emergency brake stays on for 3 s, because of <reason>
    When the train "A" has stopped
    Then the emergency brake stays on for 1.5 s, because of <reason>
    When the unit is rid of "<first>"
    Then "atc-on-board.emergency" stays true for 2 s
    When the unit is rid of "<second>"
    Then the emergency brake comes off

    Examples:
      | first                    | reason     | second               |
      | silence                  | no-message | two failed databases |
      | a lost tachometer        | tachometer | silence              |
      | an unknown version       | version    | a lost tachometer    |
      | two failed control units | equipment  | an unknown version   |

  @req:DATC-05
  Scenario: A unit that wakes in a moving train holds its brake until the stand, and has no position
    When the train "A" is under way at 30 km/h
    And "atc-on-board" loses power for 500 ms
    And I wait until "atc-on-board.emergency" is reported again
    Then the emergency brake comes off
    And the unit permits "atc-on-board.unlocated-speed" ± 0.1 km/h

  @req:DATC-05 @soak
  Scenario Outline: The emergency brake for <cause> holds for 70 s
    When the unit meets "<cause>"
    Then the emergency brake applies because of <reason>
    And the emergency brake stays on for 70 s, because of <reason>

    Examples:
      | cause             | reason     |
      | silence           | no-message |
      | a lost tachometer | tachometer |

  @req:DATC-09 @req:DATC-18 @soak
  Scenario: A train is held at its stopping point for 70 s, and a record is kept for a minute
    When the train "A" is under way at 35 km/h
    And the stopping point is 0 circuits ahead
    And I wait 1 s
    And the latest record is noted
    And I wait 57 s
    Then that record holds the speed and the brakes of its time, and the failed parts 0
    And "atc-on-board.notch" stays at least 1 for 30 s
