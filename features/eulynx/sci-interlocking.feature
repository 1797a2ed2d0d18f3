@needs:sci-interlocking
Feature: An interlocking over SCI
  The rig plays three elements of the junction. An interlocking of another layout needs a feature of its own like this one.

  Background:
    Given the line "junction", whatever the profile says of it
    And "sci-interlocking" controls the points "W1" over SCI
    And "sci-interlocking" controls the signal "E3" over SCI
    And "sci-interlocking" controls the block "eastbound/4" over SCI
    Then every such element is initialised within 6 s

  @req:SCI-01 @req:SCI-03 @req:SCI-04
  Scenario: It sets the route for a train, and puts the signal back behind it
    Given a "railcar" train "A" stands at "Junction" facing up
    When I set "sci-interlocking.route" to true
    Then the signal "E3" shows stop for 1 s
    And the points "W1" show reverse within 8 s
    And the signal "E3" shows proceed within 1 s
    When the train "A" runs on
    And the train "A" has reached the block "eastbound/4"
    Then the signal "E3" shows stop within 1 s

  @req:SCI-04
  Scenario: It moves no points in a section that is disturbed
    When the block "eastbound/4" fails
    And I wait 500 ms
    And I set "sci-interlocking.route" to true
    Then the points "W1" show normal for 3 s
    And the signal "E3" shows stop
    When the block "eastbound/4" is repaired
    Then the points "W1" show reverse within 8 s
