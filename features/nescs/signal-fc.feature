@needs:nescs-fc
Feature: The signal, track circuit and box of a field controller

  @req:NESCS-03
  Scenario Outline: It shows <aspect>, with the code <code> and ATS-S at <ats-s>
    Given the unit works on permissive data
    When it is commanded to <aspect>, with the ATS-P code <code> and ATS-S at <ats-s>
    Then the lamps "<lamps>" are lit, and its transponders send the code <code> and <ats-s>
    And the output relays "1 2" are up
    And it reports obeying as true from 0 ms on

    Examples:
      | aspect  | code | ats-s   | lamps        |
      | stop    | 0    | stop    | red          |
      | caution | 1    | proceed | yellow       |
      | reduced | 1    | proceed | yellow green |
      | clear   | 2    | proceed | green        |
      | clear   | 3    | proceed | green        |

    Examples: Each output follows its own field
      | aspect | code | ats-s   | lamps |
      | stop   | 2    | proceed | red   |
      | clear  | 0    | stop    | green |

  @req:NESCS-08 @req:NESCS-09
  Scenario Outline: At <aspect> too, it goes to stop when <case>
    Given the unit works on restrictive data
    When it is commanded to <aspect>, with the ATS-P code 1 and ATS-S at proceed
    Then the lamps "<lamps>" are lit, and its transponders send the code 1 and proceed
    When <cause>
    Then it permits nothing from <time> on, for 1 s

    Examples:
      | aspect  | lamps        | case                                 | cause                                | time   |
      | stop    | red          | its datagrams are all lost           | its partner falls silent             | "nescs-fc.reaction-time" |
      | stop    | red          | its commands carry the time-out flag | its commands carry the time-out flag | "nescs-fc.output-time" |
      | caution | yellow       | its datagrams are all lost           | its partner falls silent             | "nescs-fc.reaction-time" |
      | caution | yellow       | its commands carry the time-out flag | its commands carry the time-out flag | "nescs-fc.output-time" |
      | reduced | yellow green | its datagrams are all lost           | its partner falls silent             | "nescs-fc.reaction-time" |
      | reduced | yellow green | its commands carry the time-out flag | its commands carry the time-out flag | "nescs-fc.output-time" |

  @req:NESCS-03
  Scenario: It reports its input relay
    Given the unit works on restrictive data
    When the input relays "1" are up
    Then it reports the input relays "1" as up
    When the input relays "none" are up
    Then it reports the input relays "none" as up

  @req:NESCS-03
  Scenario Outline: It holds a passing train's code <code> until it has been reported
    Given the unit works on restrictive data
    When a train sends the code <code> for "nescs-fc.shortest-code"
    Then it reports train-code as <code> from 0 ms on
    And it reports train-code as none from 1.3 s on

    Examples:
      | code         |
      | normal       |
      | high-braking |

  @req:NESCS-03 @req:NESCS-14
  Scenario Outline: With its <lamp> lamp broken at <aspect> it goes to stop, and says so
    Given the unit works on permissive data
    When it is commanded to <aspect>, with the ATS-P code 1 and ATS-S at proceed
    Then it reports lamps-proved as true from 0 ms on
    When its <lamp> lamp breaks
    Then the lamps "<lit>" are lit, and its transponders send the code 0 and stop
    And the output relays "none" are up
    And it reports lamps-proved as false from 250 ms on

    Examples:
      | lamp   | aspect  | lit  |
      | red    | caution | none |
      | red    | reduced | none |
      | red    | clear   | none |
      | yellow | caution | red  |
      | yellow | reduced | red  |
      | yellow | clear   | red  |
      | green  | caution | red  |
      | green  | reduced | red  |
      | green  | clear   | red  |

  @req:NESCS-15
  Scenario Outline: Its <end> receiver detects entry and departure
    Given its track circuit is fed, and both receivers show clear
    When a train enters before its <end> receiver
    Then its <end> receiver detects the entry in time
    When the train departs from its <end> receiver
    Then its <end> receiver detects the departure in time

    Examples:
      | end  |
      | own  |
      | rear |

  @req:NESCS-12 @req:NESCS-15
  Scenario Outline: Without side <side>, both receivers still detect a train
    Given its track circuit is fed, and both receivers show clear
    When side <side> of the unit fails
    And a train enters before its own receiver
    Then its own receiver detects the entry in time
    When the train departs from its own receiver
    Then its own receiver detects the departure in time
    When a train enters before its rear receiver
    Then its rear receiver detects the entry in time

    Examples:
      | side |
      | a    |
      | b    |

  @req:NESCS-15
  Scenario: Its receivers wake occupied
    Given its track circuit is fed, and both receivers show clear
    When "nescs-fc" loses power for 500 ms
    Then both its indicators show occupied for 900 ms
    And its track circuit is fed, and both receivers show clear

  @req:NESCS-15
  Scenario Outline: A loss of shunt for 800 ms does not clear its <end> receiver, or count towards the departure
    Given its track circuit is fed, and both receivers show clear
    When a train enters before its <end> receiver
    Then its <end> receiver detects the entry in time
    When the train departs from its <end> receiver
    And I wait 800 ms
    And a train enters before its <end> receiver
    Then it reports <end>-clear as false from 0 ms on
    When the train departs from its <end> receiver
    Then its <end> receiver detects the departure in time

    Examples:
      | end  |
      | own  |
      | rear |

  @req:NESCS-16
  Scenario Outline: It warns when <fault>
    Given the unit works on permissive data
    And remote monitoring is watching it
    And it raises no warning
    When <fault>
    Then it raises the warning <warning>
    And its log has gained "<warning>"

    Examples:
      | fault                  | warning     |
      | its red lamp breaks    | lamp-failed |
      | its yellow lamp breaks | lamp-failed |
      | its green lamp breaks  | lamp-failed |
      | its fan a fails        | fan-failed  |
      | its fan b fails        | fan-failed  |

  @req:NESCS-03
  Scenario: Without power its lamps are dark, and its track circuit is neither fed nor shown clear
    Given the unit works on restrictive data
    And its track circuit is fed, and both receivers show clear
    When "nescs-fc" loses power
    Then "nescs-fc.red" becomes false within 500 ms
    And "nescs-fc.feed" becomes false within 500 ms
    And "nescs-fc.own-indicator" becomes false within 500 ms
    And "nescs-fc.rear-indicator" becomes false within 500 ms

  @req:NESCS-03
  Scenario: It reports the shortest code for its whole time, wherever that falls in the cycle
    Given the unit works on permissive data
    When trains send the shortest codes, at every phase of the cycle
    Then it reports train-code as none from 1.3 s on

  @req:NESCS-03
  Scenario: A code is held from its end, and gives way to the next
    Given the unit works on permissive data
    When a train sends the code high-braking for 2 s
    And I wait 600 ms
    And a train sends the code high-braking for "nescs-fc.shortest-code"
    And I wait 700 ms
    And a train sends the code normal for "nescs-fc.shortest-code"
    And I wait 600 ms
    And a train sends the code high-braking for "nescs-fc.shortest-code"
    Then it reports train-code as high-braking from 0 ms on
    And it reports train-code as none from 1.3 s on

  @req:NESCS-20 @long
  Scenario: No probe is stuck
    Then each probe rises when the box is loaded, after it has cooled without power

  @req:NESCS-20 @long
  Scenario: The box stays cool enough
    Given it is under its full load
    When its box has stood for the soak time
    Then all six probes read between "nescs-fc.coldest-inside" and "nescs-fc.hottest-inside"
    And with "nescs-fc.hottest-outside" outside, the hottest probe would read at most "nescs-fc.hottest-inside"
    And "nescs-fc.obeying" is true

  @req:NESCS-20 @long
  Scenario Outline: The box stays cool enough without fan <fan>
    Given it is under its full load
    When its fan <fan> fails
    And its box has stood for the soak time
    Then all six probes read between "nescs-fc.coldest-inside" and "nescs-fc.hottest-inside"
    And with "nescs-fc.hottest-outside" outside, the hottest probe would read at most "nescs-fc.hottest-inside"
    And "nescs-fc.obeying" is true

    Examples:
      | fan |
      | a   |
      | b   |
