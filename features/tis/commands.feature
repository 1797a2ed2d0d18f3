@needs:tis-unit
Feature: What a slave answers, obeys and passes on
  The invariants judge every frame: which commands get a response, which order the polls carry, and that all comes through.

  Background:
    Given "tis-unit" is a slave in a train of 4 cars
    And the master commands only the unit, in every period

  Scenario Outline: A slave gets <traffic>
    When the master's order is 4660
    And I wait for "tis-unit.report-time"
    And the unit gets "<traffic>"
    Then the unit's status on the ring is right
    And "tis-unit" keeps its invariants for 500 ms

    @req:TIS-02
    Examples: Whom a frame is for
      | traffic                           |
      | a command for every address       |
      | commands with every serial number |
      | frames of every other type        |

    @req:TIS-03
    Examples: Faulty frames and further tries
      | traffic                                |
      | commands that only look like copies    |
      | commands with a bit wrong in each byte |
      | commands of wrong lengths              |

    @req:TIS-11
    Examples: Two loops
      | traffic                                  |
      | commands on one loop at a time           |
      | copies that come late                    |
      | commands that are sound on one loop only |

  @req:TIS-02
  Scenario: Each order takes the place of the last, 0 included
    When the master's order is 65535
    Then every subsystem gets the order 65535 within "tis-unit.order-time"
    When the master's order is 0
    Then every subsystem gets the order 0 within "tis-unit.order-time"
    When the master's order is 32768
    Then every subsystem gets the order 32768 within "tis-unit.order-time"
    When the master's order is 33024
    Then every subsystem gets the order 33024 within "tis-unit.order-time"
    When the master's order is 33025
    Then every subsystem gets the order 33025 within "tis-unit.order-time"
    And "tis-unit" keeps its invariants for 500 ms
