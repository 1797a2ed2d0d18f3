@needs:nescs-fc @req:NESCS-20 @long
Feature: The box of a field controller

  Scenario: No probe is stuck
    Then each probe rises when the box is loaded, after it has cooled without power

  Scenario: The box stays cool enough
    Given it is under its full load
    When its box has stood for the soak time
    Then all six probes read between "nescs-fc.coldest-inside" and "nescs-fc.hottest-inside"
    And with "nescs-fc.hottest-outside" outside, the hottest probe would read at most "nescs-fc.hottest-inside"
    And "nescs-fc.obeying" is true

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
