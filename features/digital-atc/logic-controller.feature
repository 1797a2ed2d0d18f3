@needs:atc-logic-controller
Feature: The stopping points of a logic controller
  Its area has the circuits 201 to 206 on the main line. 207 and 208 lead from 202 onto the branch.

  @req:DATC-01
  Scenario Outline: Circuit <circuit> drops and picks up at its levels, and only after the pick-up time
    Given the area is clear, with the route <route> set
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
    When a train occupies the circuit 205
    Then the stopping point for 204 becomes 204 at once
    When the level of the circuit 205 is 100 %
    And I wait 600 ms
    And a train occupies the circuit 205
    And I wait 350 ms
    And the level of the circuit 205 is 100 %
    Then the stopping point for 204 becomes 305 after "atc-logic-controller.pick-up-time"

  @req:DATC-01
  Scenario Outline: A shunt on <circuit> alone occupies the whole block of the turnout
    Given the area is clear, with the route <route> set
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
    Then from its first orders on, the stopping point for 204 is 204 for 1.5 s

  Scenario Outline: <telegram> telegrams that are <flaw> go stale
    Given the area is clear, with the route main set
    When the <telegram> telegrams to the controller are <flaw>
    Then the stopping point for 201 becomes <stop> within 1.5 s
    And the stopping point for 201 stays <stop> for 1.5 s

    @req:DATC-01
    Examples:
      | telegram | flaw        | stop |
      | levels   | cut         | 201  |
      | levels   | corrupted   | 201  |
      | levels   | masqueraded | 201  |
      | levels   | replayed    | 201  |

    @req:DATC-02
    Examples:
      | telegram | flaw        | stop |
      | routes   | cut         | 202  |
      | routes   | corrupted   | 202  |
      | routes   | masqueraded | 202  |
      | routes   | replayed    | 202  |

    @req:DATC-17
    Examples:
      | telegram  | flaw        | stop |
      | neighbour | corrupted   | 206  |
      | neighbour | masqueraded | 206  |
      | neighbour | replayed    | 206  |

  @req:DATC-02
  Scenario Outline: With the route <route> and a train on <circuit>
    Given the area is clear, with the route <route> set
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
    Then the stopping point for 201 becomes 202 at once

  @req:DATC-15
  Scenario Outline: Of channels that are <first>, <second> and <third>, the wrong one is outvoted at once
    Given the area is clear, with the route main set
    When a train occupies the circuit 206
    Then the stopping point for 201 becomes 205 at once
    When the channels of the controller are <first>, <second> and <third>
    Then the stopping point for 201 stays 205 for 500 ms
    And the stopping points are "205 205 205 205 205 305 208 208"

    Examples:
      | first   | second  | third   |
      | too-far | sound   | sound   |
      | sound   | too-far | sound   |
      | sound   | sound   | too-far |
      | dead    | sound   | sound   |
      | sound   | dead    | sound   |
      | sound   | sound   | dead    |

  @req:DATC-15
  Scenario Outline: Channels that are <first>, <second> and <third> have no majority, and order no message
    Given the area is clear, with the route main set
    And a train occupies the circuit 206
    When the channels of the controller are <first>, <second> and <third>
    Then the stopping points are "0 0 0 0 0 0 0 0"

    Examples:
      | first   | second   | third   |
      | sound   | too-near | too-far |
      | dead    | sound    | too-far |
      | too-far | dead     | sound   |
      | sound   | too-far  | dead    |
      | sound   | dead     | dead    |
      | dead    | sound    | dead    |
      | dead    | dead     | sound   |

  @req:DATC-16
  Scenario Outline: It works on without side <side> of the network
    Given the area is clear, with the route main set
    When the logic controller loses side <side> of the network
    Then the stopping point for 201 stays 305 for 2 s
    When a train occupies the circuit 205
    Then the stopping point for 201 becomes 204 at once

    Examples:
      | side |
      | a    |
      | b    |

  @req:DATC-17
  Scenario: When the next controller fails, it stops trains at the end of its own area
    Given the area is clear, with the route main set
    When the next logic controller falls silent
    Then the stopping point for 201 becomes 206 within 1.5 s
    And the stopping points are "206 206 206 206 206 206 208 208"

  @req:DATC-17
  Scenario: In a line, a train stops short of the failed area ahead
    Given the line "atc-trial", whatever the profile says of it
    And "atc-logic-controller" is the logic controller of its area
    And a "commuter" train "A" stands at "main 3330 m" facing up
    And Digital ATC supervises every train
    When the logic controller of the circuit "301" fails
    And the train "A" is under way at 55 km/h
    Then the train "A" stops between 5 m and 20 m before "S12"

  @req:DATC-17
  Scenario: In a line, its own failure stops a train short of its area, and the next area runs on
    Given the line "atc-trial", whatever the profile says of it
    And "atc-logic-controller" is the logic controller of its area
    And a "commuter" train "A" stands at "main 1450 m" facing up
    And a "commuter" train "B" stands at "main 4500 m" facing up
    And Digital ATC supervises every train
    When the train "A" is under way at 55 km/h
    And the train "B" is under way at 55 km/h
    And "atc-logic-controller" loses power
    Then the train "A" stops between 5 m and 20 m before "S6"
    And ATC has not braked the train "B"

  @req:DATC-02
  Scenario: In a line, a train runs into its area and stops short of the one ahead
    Given the line "atc-trial", whatever the profile says of it
    And "atc-logic-controller" is the logic controller of its area
    And a "commuter" train "A" stands at "main 1750 m" facing up
    And a "commuter" train "B" stands at "Centre" facing up
    And Digital ATC supervises every train
    When the train "A" is under way at 65 km/h
    Then the train "A" stops between 5 m and 20 m before "S7"
