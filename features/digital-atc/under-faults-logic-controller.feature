@needs:atc-logic-controller
Feature: A logic controller under each fault, in each state and for long
  Its invariants judge every telegram on the way.

  Scenario Outline: It bears <name> twice, first <state>
    Given the area is clear, with the route main set
    And a train occupies the middle circuit
    And I wait 400 ms
    When <move>
    And I wait <delay>
    And <fault>
    And I wait 1.6 s
    And <repair>
    Then the stopping points come to be as specified
    When <fault>
    And a train occupies the first circuit
    And I wait 1.6 s
    And <repair>
    Then the stopping points come to be as specified

    @req:DATC-01
    Examples:
      | name            | state                | move                                                        | delay  | fault                                          | repair                                            |
      | a loss of power | with a train         | a train occupies the last circuit                           | 0 ms   | "atc-logic-controller" loses power             | I set "atc-logic-controller.power-cut" to false   |
      | a loss of power | late in a pick-up    | the train leaves the middle circuit                         | 800 ms | "atc-logic-controller" loses power             | I set "atc-logic-controller.power-cut" to false   |
      | a loss of power | with a wrong channel | the channels of the controller are sound, too-far and sound | 0 ms   | "atc-logic-controller" loses power             | I set "atc-logic-controller.power-cut" to false   |
      | stale levels    | early in a pick-up   | the train leaves the middle circuit                         | 100 ms | the levels telegrams to the controller are cut | the network of "atc-logic-controller" is restored |
      | stale levels    | late in a pick-up    | the train leaves the middle circuit                         | 800 ms | the levels telegrams to the controller are cut | the network of "atc-logic-controller" is restored |
      | stale levels    | with a wrong channel | the channels of the controller are sound, too-far and sound | 0 ms   | the levels telegrams to the controller are cut | the network of "atc-logic-controller" is restored |

    @req:DATC-02
    Examples:
      | name         | state                | move                                                        | delay  | fault                                                | repair                                            |
      | stale routes | early in a pick-up   | the train leaves the middle circuit                         | 100 ms | the routes telegrams to the controller are corrupted | the network of "atc-logic-controller" is restored |
      | stale routes | with a wrong channel | the channels of the controller are sound, too-far and sound | 0 ms   | the routes telegrams to the controller are corrupted | the network of "atc-logic-controller" is restored |

    @req:DATC-15
    Examples:
      | name        | state              | move                                | delay  | fault                                                   | repair                                                    |
      | no majority | early in a pick-up | the train leaves the middle circuit | 100 ms | the channels of the controller are dead, sound and dead | the channels of the controller are sound, sound and sound |
      | no majority | late in a pick-up  | the train leaves the middle circuit | 800 ms | the channels of the controller are dead, sound and dead | the channels of the controller are sound, sound and sound |

    @req:DATC-16
    Examples:
      | name               | state                | move                                                        | delay  | fault                                            | repair                                            |
      | the loss of side a | early in a pick-up   | the train leaves the middle circuit                         | 100 ms | the logic controller loses side a of the network | the network of "atc-logic-controller" is restored |
      | the loss of side a | with a wrong channel | the channels of the controller are sound, too-far and sound | 0 ms   | the logic controller loses side a of the network | the network of "atc-logic-controller" is restored |
      | the loss of side b | late in a pick-up    | the train leaves the middle circuit                         | 800 ms | the logic controller loses side b of the network | the network of "atc-logic-controller" is restored |
      | the loss of side b | with a train         | a train occupies the last circuit                           | 0 ms   | the logic controller loses side b of the network | the network of "atc-logic-controller" is restored |

    @req:DATC-17
    Examples:
      | name               | state                | move                                                        | delay  | fault                                  | repair                                            |
      | a silent neighbour | late in a pick-up    | the train leaves the middle circuit                         | 800 ms | the next logic controller falls silent | the network of "atc-logic-controller" is restored |
      | a silent neighbour | with a wrong channel | the channels of the controller are sound, too-far and sound | 0 ms   | the next logic controller falls silent | the network of "atc-logic-controller" is restored |

  @soak
  Scenario Outline: Its orders stand for as long as <name>
    Given the area is clear, with the route main set
    When <cause>
    Then the stopping points change as specified
    And the stopping points stay as specified for 66 s
    When <end>
    Then the stopping points change as specified

    @req:DATC-01
    Examples:
      | name                                            | cause                                               | end                                               |
      | a train does, and the other circuits stay clear | a train occupies the middle circuit                 | the train leaves the middle circuit               |
      | its levels are replayed                         | the levels telegrams to the controller are replayed | the network of "atc-logic-controller" is restored |

    @req:DATC-15
    Examples:
      | name               | cause                                                   | end                                                       |
      | it has no majority | the channels of the controller are dead, sound and dead | the channels of the controller are sound, sound and sound |
