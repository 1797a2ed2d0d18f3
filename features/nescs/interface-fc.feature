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
    Then it reports input-1 as true once that port is stale
    When the telegrams on its <second> side are <flaw>
    Then it reports input-1 as false once that port is stale
    And it reports input-3 as false from 1.4 s on

    Examples:
      | flaw        | first    | second   |
      | cut         | serial   | ethernet |
      | corrupted   | ethernet | serial   |
      | masqueraded | serial   | ethernet |
      | replayed    | ethernet | serial   |

  @req:NESCS-13 @req:NESCS-14 @needs:nescs-boundary-fc
  Scenario Outline: Its <side> side holds an input down until that side is stale, and again when it is back
    Given the unit works on restrictive data
    And the input relays "1 2 3" are up
    When I set "nescs-boundary-fc.<side>-contact-<relay>" to false
    And I wait 300 ms
    And the telegrams on its <side> side are cut
    Then it reports input-<relay> as false until that port may be stale
    And it reports input-<relay> as true once that port is stale
    When the link "nescs-boundary-fc.<side>" is restored
    Then it reports input-<relay> as false from 500 ms on

    Examples:
      | side     | relay |
      | serial   | 1     |
      | ethernet | 3     |

  @req:NESCS-13 @needs:nescs-boundary-fc
  Scenario: It tells an ATS-P encoder of the code that it is commanded to, and of 0 without commands
    Given the unit works on permissive data
    When it is commanded to stop, with the ATS-P code 2 and ATS-S at stop
    Then "nescs-boundary-fc.encoder-ats-p" becomes 2 within "nescs-boundary-fc.output-time"
    When its partner falls silent
    Then "nescs-boundary-fc.encoder-ats-p" becomes 0 within "nescs-boundary-fc.reaction-time"

  @req:NESCS-13 @req:NESCS-14 @needs:nescs-boundary-fc
  Scenario Outline: It reports an encoder's code <code>, until the encoder's telegrams are <flaw>
    Given the unit works on restrictive data
    When I set "nescs-boundary-fc.encoder-code" to <code>
    Then it reports train-code as <code> from 250 ms on
    When the telegrams on its encoder side are <flaw>
    Then it reports train-code as <code> until that port may be stale
    And it reports train-code as none once that port is stale

    Examples:
      | code         | flaw        |
      | normal       | cut         |
      | high-braking | corrupted   |
      | normal       | masqueraded |
      | high-braking | replayed    |
