@needs:level-crossing @req:LX-05
Feature: A level crossing that loses its power

  Scenario: An open crossing closes without power, and wakes with its link lost
    Given the crossing is open
    When the frames to "level-crossing" are cut
    And "level-crossing" loses power
    Then the barriers fall by their own weight
    When "level-crossing" gets its power back
    And I wait up to 5 s until "level-crossing.link-lost" is true
    Then passing is not allowed for 1 s
    And "level-crossing.warning" is true
    When the link "level-crossing" is restored
    Then the crossing opens

  Scenario: Without power it permits nothing, by its relay or its link
    Given passing is allowed for a train on track A alone
    Then "level-crossing.passing-allowed" is no longer reported once its device has lost power
    And "level-crossing.proceed" becomes false within "level-crossing.response-time"
    When "level-crossing" gets its power back
    And passing is allowed for a train on track A alone

  Scenario: It does not wake with the permission that it gave before
    Given passing is allowed for a train on track A alone
    When "level-crossing" loses power
    And the frames to "level-crossing" are cut
    And I wait 1 s
    Then "level-crossing.passing-allowed" is false for 1 s from its first report after the power returns
