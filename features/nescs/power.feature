@req:NESCS-10
Feature: A NESCS unit through a loss of power

  Scenario Outline: <unit> permits nothing without power, or as it wakes
    Given the unit works on permissive data
    When "nescs-unit" loses power
    Then it permits nothing from "nescs-unit.idle-time" on, for 500 ms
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

  @needs:nescs-boundary-fc
  Scenario: A boundary FC falls silent without power, and permits nothing as it wakes
    Given the unit works on permissive data
    When "nescs-unit" loses power
    And I wait "nescs-unit.idle-time"
    Then it tells the other system of nothing permissive for 200 ms
    And it sends the other system nothing for 1 s
    When its power returns while it is given only the safe side
    Then it tells the other system of nothing permissive for 3 s
    And the unit works on permissive data

  @needs:nescs-field-end
  Scenario: After each of three power cuts it waits for three valid commands, and does not always count from one number
    Given the unit works on permissive data
    When "nescs-unit" loses power for 600 ms
    And the unit works on permissive data
    And "nescs-unit" loses power for 850 ms
    And the unit works on permissive data
    And "nescs-unit" loses power for 1.5 s
    And I wait "nescs-unit.start-time"
    Then it recovers by itself
