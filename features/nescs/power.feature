@req:NESCS-10
Feature: A NESCS unit through a loss of power
  A boundary FC is silent meanwhile, so its outputs cannot be watched.

  Scenario Outline: <unit> permits nothing without power, or as it wakes
    Given the unit works on permissive data
    When "nescs-unit" loses power
    Then it permits nothing from 300 ms on, for 500 ms
    When its power returns while it is given only the safe side
    Then it permits nothing from 0 ms on, for 3 s
    And the unit works on permissive data

    @needs:nescs-fc
    Examples:
      | unit        |
      | A signal FC |

    @needs:nescs-interface-fc
    Examples:
      | unit            |
      | An interface FC |

    @needs:nescs-lc
    Examples:
      | unit               |
      | A logic controller |

    @needs:nescs-yard-processor
    Examples:
      | unit             |
      | A yard processor |
