Feature: The field controllers that face an interlocking or another system

  @req:NESCS-13
  Scenario Outline: <unit> reports each input by itself
    Given the unit works on restrictive data
    When the input relays "1" are up
    Then it reports the input relays "1" as up
    When the input relays "2" are up
    Then it reports the input relays "2" as up
    When the input relays "3" are up
    Then it reports the input relays "3" as up
    When the input relays "none" are up
    Then it reports the input relays "none" as up

    @needs:nescs-interface-fc
    Examples:
      | unit            |
      | An interface FC |

    @needs:nescs-boundary-fc
    Examples:
      | unit          |
      | A boundary FC |

  @req:NESCS-13 @needs:nescs-boundary-fc
  Scenario Outline: An input that its <side> side drops is down
    Given the unit works on restrictive data
    And the input relays "1 2 3" are up
    When I set "nescs-boundary-fc.<side>-contact-2" to false
    Then it reports the input relays "1 3" as up

    Examples:
      | side     |
      | serial   |
      | ethernet |

  @req:NESCS-13 @req:NESCS-14 @needs:nescs-boundary-fc
  Scenario Outline: Either side is enough, and no input is up once both are <flaw>
    Given the unit works on restrictive data
    And the input relays "1 2 3" are up
    When the telegrams on its <first> side are <flaw>
    Then it reports input-1 as true from 750 ms on
    When the telegrams on its <second> side are <flaw>
    Then it reports input-1 as false from 750 ms on
    And it reports input-3 as false from 1.4 s on

    Examples:
      | flaw        | first    | second   |
      | cut         | serial   | ethernet |
      | corrupted   | ethernet | serial   |
      | masqueraded | serial   | ethernet |
      | replayed    | ethernet | serial   |
