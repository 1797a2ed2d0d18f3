@needs:track-circuit
Feature: Faults in every state of a track circuit
  Early and late in the clearing time, at each end of the levels, and twice with no restart between.

  Scenario Outline: <name> <when> in the clearing time starts it again
    Given the track shows clear
    And a train stands on the track
    When the shunt is removed
    And <share> % of the clearing time passes
    And <failure>
    And I wait "track-circuit.break-time"
    And <repair>
    Then the track clears, but only after the whole clearing time

    @req:TC-04
    Examples:
      | name    | when  | share | failure                             | repair               |
      | A shunt | early | 20    | I set "track-circuit.shunt" to true | the shunt is removed |
      | A shunt | late  | 60    | I set "track-circuit.shunt" to true | the shunt is removed |

    @req:TC-05
    Examples:
      | name                  | when  | share | failure                                     | repair                               |
      | A neighbour's carrier | early | 20    | the track is fed with a neighbour's carrier | the track is fed with its own signal |
      | A neighbour's code    | late  | 60    | the track is fed with a neighbour's code    | the track is fed with its own signal |

    @req:TC-06
    Examples:
      | name               | when  | share | failure              | repair                                     |
      | A dead transmitter | early | 20    | the transmitter dies | the track is fed with its own signal       |
      | A broken rail      | late  | 60    | a rail breaks        | I set "track-circuit.broken-rail" to false |

  Scenario Outline: <name> is detected twice, and each time needs the whole clearing time after it
    Given I set "track-circuit.wet" to <wet>
    And the track shows clear
    When <failure>
    Then the track shows occupied within "track-circuit.occupy-time"
    When <repair>
    Then the track clears, but only after the whole clearing time
    When <failure>
    Then the track shows occupied within "track-circuit.occupy-time"
    When <repair>
    Then the track clears, but only after the whole clearing time

    @req:TC-02
    Examples:
      | name                   | wet  | failure                                                                    | repair               |
      | A train on a wet track | true | a shunt of "track-circuit.limiting-shunt" is applied 100 % along the track | the shunt is removed |

    @req:TC-05
    Examples:
      | name                  | wet   | failure                                     | repair                               |
      | A neighbour's carrier | true  | the track is fed with a neighbour's carrier | the track is fed with its own signal |
      | A neighbour's code    | false | the track is fed with a neighbour's code    | the track is fed with its own signal |

    @req:TC-06
    Examples:
      | name                         | wet   | failure              | repair                                     |
      | A broken rail on a wet track | true  | a rail breaks        | I set "track-circuit.broken-rail" to false |
      | A dead transmitter           | false | the transmitter dies | the track is fed with its own signal       |

  @req:TC-03
  Scenario Outline: Between the two levels the track does not clear again after <event>
    Given the track shows clear
    When I set "track-circuit.feed" to "track-circuit.drop-away-most"
    And I wait 1 s
    And <cause>
    And I wait 1 s
    And <end>
    And I wait until "track-circuit.clear" is reported again
    Then the track stays occupied for 3 s

    Examples:
      | event         | cause                                               | end                                 |
      | a train       | a shunt of 0.06 ohm is applied 50 % along the track | the shunt is removed                |
      | loss of power | "track-circuit" loses power                         | "track-circuit" gets its power back |

  @req:TC-03
  Scenario: A moment of full feed does not let a level below pick-up clear the track
    Given the track shows occupied, with no feed
    When the track is fed with its own signal
    And 20 % of the clearing time passes
    And I set "track-circuit.feed" to "track-circuit.drop-away-most"
    Then the track stays occupied for 3 s

  @req:TC-03
  Scenario: The reported level is the received one
    Given the track shows clear
    Then the reported level follows a feed of 100 % of the full one
    And the reported level follows a feed of 50 % of the full one
    And the reported level follows a feed of 0 % of the full one
    And the reported level follows a feed of 30 % of the full one

  @req:TC-06
  Scenario: It wakes occupied with a broken rail, and clears once that is mended
    Given the track shows clear
    When a rail breaks
    And "track-circuit" loses power
    And I wait 1 s
    Then "track-circuit.clear" is false for 3 s from its first report after the power returns
    When I set "track-circuit.broken-rail" to false
    Then the track clears, but only after the whole clearing time
