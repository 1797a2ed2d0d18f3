@req:NESCS-21 @long
Feature: The field trial
  Five block signals, two logic controllers and two interface FCs work beside a relay system, under the same trains.

  @needs:nescs-lc @only:usual-site
  Scenario: A logic controller through a busy half hour
    Given the field trial, with the unit under test in it
    When 10 trains each way come in 25 min
    Then every output has matched the relay system's, apart from the explained differences

  @needs:nescs-fc
  Scenario: A field controller under a few trains
    Given the field trial, with the unit under test in it
    When 3 trains each way come in 3 min
    Then every output has matched the relay system's, apart from the explained differences
