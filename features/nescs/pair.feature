@needs:nescs-lc @needs:nescs-fc @req:NESCS-10
Feature: A logic controller and a signal FC together
  They may be of two suppliers. The rig passes their datagrams on, and puts the threats to them.

  Background:
    Given the rig stands between the controller and the FC, whose signal has cleared

  Scenario Outline: A train holds their signal at stop, whatever is forged among the <stream>
    When I set "nescs-fc.own-shunt" to true
    Then their signal shows stop from 1100 ms on, for 400 ms
    When each of the <stream> between them is followed by a permissive one with "<flaw>"
    Then their signal shows stop from 0 ms on, for 1.5 s
    When the <stream> between them are sound again
    And I set "nescs-fc.own-shunt" to false
    Then their signal clears again by itself

    Examples:
      | stream   | flaw             |
      | commands | a number 9 ahead |
      | answers  | a wrong source   |

  Scenario Outline: Their signal falls to stop when the <stream> <threat>, and clears again
    When the <stream> between them <threat>
    Then their signal shows stop from <time> on, for 1.5 s
    When the <stream> between them are sound again
    Then their signal clears again by itself

    Examples: The FC's watchdog runs out
      | stream   | threat                         | time   |
      | commands | are all lost                   | 300 ms |
      | commands | all have "the same number"     | 300 ms |
      | commands | all have "a wrong source"      | 300 ms |
      | commands | all have "a wrong CRC"         | 300 ms |
      | commands | all have "an echo 600 ms old"  | 300 ms |

    Examples: The second command has the flag, and the FC takes 50 ms more
      | stream  | threat                         | time   |
      | answers | are all lost                   | 500 ms |
      | answers | all have "an earlier number"   | 500 ms |
      | answers | all have "a wrong destination" | 500 ms |
      | answers | all have "a wrong CRC"         | 500 ms |
      | answers | all have "an echo 600 ms old"  | 500 ms |

  Scenario Outline: They take up with each other again after the <unit> has lost power
    When "<kind>" loses power for 1 s
    Then their signal clears again by itself

    Examples:
      | unit       | kind     |
      | controller | nescs-lc |
      | FC         | nescs-fc |
