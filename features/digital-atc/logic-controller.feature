@needs:atc-logic-controller
Feature: The stopping points of a logic controller
  Its invariants hold every telegram to its specification, and most scenarios choose their places from its area.
  Those with codes are worked examples for the trial area, which has the circuits 201 to 206 on the main line.
  207 and 208 lead from 202 onto the branch.

  @req:DATC-01
  Scenario Outline: Every circuit beyond the route <route> has exactly its levels
    Given the area is clear, with the route <route> set
    Then each circuit in turn drops just below the drop-level, and picks up just at the pick-up-level

    Examples:
      | route  |
      | main   |
      | branch |

  @req:DATC-01
  Scenario Outline: Circuit <circuit> drops and picks up at its levels, and only after the pick-up time
    Given "atc-logic-controller" is set up for the trial area
    And the area is clear, with the route <route> set
    When the level of the circuit <circuit> is 1 % above the drop-level
    Then the stopping point for <rear> stays <clear> for 500 ms
    When the level of the circuit <circuit> is 1 % below the drop-level
    Then the stopping point for <rear> becomes <occupied> at once
    When the level of the circuit <circuit> is 1 % below the pick-up-level
    Then the stopping point for <rear> stays <occupied> for 1.5 s
    When the level of the circuit <circuit> is 1 % above the pick-up-level
    Then the stopping point for <rear> becomes <clear> after "atc-logic-controller.pick-up-time"

    Examples:
      | circuit | route  | rear | clear | occupied |
      | 201     | main   | 106  | 305   | 0        |
      | 202     | main   | 201  | 305   | 201      |
      | 203     | main   | 202  | 305   | 202      |
      | 204     | main   | 203  | 305   | 203      |
      | 205     | main   | 204  | 305   | 204      |
      | 206     | main   | 205  | 305   | 205      |
      | 207     | branch | 202  | 208   | 202      |
      | 208     | branch | 207  | 208   | 207      |

  @req:DATC-01
  Scenario: A dip begins the pick-up time anew
    Given the area is clear, with the route main set
    When a train occupies the middle circuit
    Then the stopping points change as specified
    When the train leaves the middle circuit
    And I wait 600 ms
    And a train occupies the middle circuit
    And I wait 200 ms
    And the train leaves the middle circuit
    Then the stopping points change as specified, but only after the pick-up time

  @req:DATC-01
  Scenario: A shunt that lasts for little more than a cycle is not missed
    Given the area is clear, with the route main set
    When a train occupies the last circuit
    And I wait 200 ms
    And the train leaves the last circuit
    Then the stopping points change as specified
    And the stopping points change as specified

  @req:DATC-01
  Scenario Outline: A shunt on <circuit> alone occupies the whole block of the turnout
    Given "atc-logic-controller" is set up for the trial area
    And the area is clear, with the route <route> set
    When only the circuit <circuit> is shunted
    Then the stopping point for 202 becomes 202 at once

    Examples:
      | circuit | route  |
      | 207     | main   |
      | 203     | branch |

  @req:DATC-01
  Scenario: After power-up a circuit is occupied until its level has shown otherwise
    Given the area is clear, with the route main set
    When the levels telegrams to the controller are cut
    And "atc-logic-controller" loses power for 500 ms
    Then the stopping points change as specified
    And the stopping points stay as specified for 1.5 s

  Scenario Outline: <telegram> telegrams that are <flaw> go stale
    Given the area is clear, with the route main set
    When the <telegram> telegrams to the controller are <flaw>
    Then the stopping points change as specified
    And the stopping points stay as specified for 1.2 s
    When the network of "atc-logic-controller" is restored
    Then the stopping points change as specified

    @req:DATC-01
    Examples:
      | telegram | flaw        |
      | levels   | cut         |
      | levels   | corrupted   |
      | levels   | masqueraded |
      | levels   | replayed    |

    @req:DATC-02
    Examples:
      | telegram | flaw        |
      | routes   | cut         |
      | routes   | corrupted   |
      | routes   | masqueraded |
      | routes   | replayed    |

    @req:DATC-17
    Examples:
      | telegram  | flaw        |
      | neighbour | corrupted   |
      | neighbour | masqueraded |
      | neighbour | replayed    |

  @req:DATC-02
  Scenario Outline: With the route <route> and a train on <circuit>
    Given "atc-logic-controller" is set up for the trial area
    And the area is clear, with the route <route> set
    When a train occupies the circuit <circuit>
    Then the stopping points are "<stops>"

    Examples:
      | route   | circuit | stops                           |
      | main    | 201     | 305 305 305 305 305 305 208 208 |
      | main    | 202     | 201 305 305 305 305 305 208 208 |
      | main    | 203     | 202 202 305 305 305 305 208 208 |
      | main    | 204     | 203 203 203 305 305 305 208 208 |
      | main    | 206     | 205 205 205 205 205 305 208 208 |
      | branch  | 205     | 208 208 204 204 305 305 208 208 |
      | branch  | 207     | 202 202 305 305 305 305 208 208 |
      | branch  | 208     | 207 207 305 305 305 305 207 208 |
      | none    | 208     | 202 202 305 305 305 305 207 208 |
      | invalid | 208     | 202 202 305 305 305 305 207 208 |

  @req:DATC-02
  Scenario: A cancelled route takes the stopping point back
    Given the area is clear, with the route main set
    When the interlocking cancels the route
    Then the stopping points change as specified

  @req:DATC-02
  Scenario: Each route leads on only while it is set, whatever it was before
    Given the area is clear, with the route main set
    Then each route in turn is followed through "branch, none, main, invalid, branch, invalid, none, branch, main"

  @req:DATC-02
  Scenario Outline: With the route <route>, what a next area offers is passed on, and 0 is no offer
    Given the area is clear, with the route <route> set
    Then each offer of a next area in turn is followed through "0, 101, 25599, 256, 0"

    Examples:
      | route  |
      | main   |
      | branch |

  @req:DATC-15
  Scenario Outline: Of channels that are <first>, <second> and <third>, the wrong one is outvoted at once
    Given the area is clear, with the route main set
    When a train occupies the last circuit
    Then the stopping points change as specified
    When the channels of the controller are <first>, <second> and <third>
    Then the stopping points stay as specified for 700 ms
    When a train occupies the first circuit
    Then the stopping points come to be as specified

    Examples:
      | first    | second   | third    |
      | too-far  | sound    | sound    |
      | sound    | too-far  | sound    |
      | sound    | sound    | too-far  |
      | dead     | sound    | sound    |
      | sound    | dead     | sound    |
      | sound    | sound    | dead     |
      | too-near | sound    | sound    |
      | sound    | too-near | sound    |
      | sound    | sound    | too-near |

  @req:DATC-15
  Scenario Outline: Channels that are <first>, <second> and <third> have no majority, and order no message
    Given the area is clear, with the route main set
    When a train occupies the middle circuit
    Then the stopping points change as specified
    When the channels of the controller are <first>, <second> and <third>
    Then the stopping points change as specified
    When the channels of the controller are sound, sound and sound
    Then the stopping points change as specified

    Examples:
      | first   | second   | third   |
      | sound   | too-near | too-far |
      | dead    | sound    | too-far |
      | too-far | dead     | sound   |
      | sound   | too-far  | dead    |
      | sound   | dead     | dead    |
      | dead    | sound    | dead    |
      | dead    | dead     | sound   |
      | dead    | dead     | dead    |

  @req:DATC-16
  Scenario Outline: It works on without side <side> of the network
    Given the area is clear, with the route main set
    When the logic controller loses side <side> of the network
    Then the stopping points stay as specified for 2 s
    When a train occupies the middle circuit
    Then the stopping points change as specified

    Examples:
      | side |
      | a    |
      | b    |

  @req:DATC-17
  Scenario: When the next controller fails, it stops trains at the end of its own area
    Given the area is clear, with the route main set
    When the next logic controller falls silent
    Then the stopping points change as specified
    And the stopping points stay as specified for 1 s

  @req:DATC-17
  Scenario: In a line, a train stops short of the failed area ahead
    Given the line around "atc-logic-controller"
    And the train "A" stands ready to run at 55 km/h up to a joint ending the area of "atc-logic-controller"
    And "atc-logic-controller" is the logic controller of its area
    And Digital ATC supervises every train
    When the logic controller beyond that joint fails
    And the train "A" is under way at 55 km/h
    Then the train "A" stops between 5 m and 20 m before its stopping point

  @req:DATC-17
  Scenario: In a line, its own failure stops a train short of its area, and the next area runs on
    Given the line around "atc-logic-controller"
    And the train "B" stands ready to run freely at 55 km/h beyond the area of "atc-logic-controller"
    And the train "A" stands ready to run at 55 km/h up to a joint before the area of "atc-logic-controller"
    And "atc-logic-controller" is the logic controller of its area
    And Digital ATC supervises every train
    When the train "A" is under way at 55 km/h
    And the train "B" is under way at 55 km/h
    And "atc-logic-controller" loses power
    Then the train "A" stops between 5 m and 20 m before its stopping point
    And ATC has not braked the train "B"

  @req:DATC-02
  Scenario: In a line, a train runs into its area and stops short of the one ahead
    Given the line around "atc-logic-controller"
    And the train "A" stands ready to run at 65 km/h up to a joint inside the area of "atc-logic-controller"
    And the train "B" stands in the circuit beyond that joint
    And "atc-logic-controller" is the logic controller of its area
    And Digital ATC supervises every train
    When the train "A" is under way at 65 km/h
    Then the train "A" stops between 5 m and 20 m before its stopping point
