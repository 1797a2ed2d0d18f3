@needs:my-system
Feature: Contacts

  Background:
    Given the relay is down

  @req:MY-SYSTEM-01
  Scenario: It picks up and drops in time
    When its coil is switched on
    Then its front contact closes in time
    When its coil is switched off
    Then its back contact closes in time

  @req:MY-SYSTEM-02
  Scenario: Its back contact stays open while it is up
    When its coil is switched on
    And I wait until "my-system.front" is true
    Then "my-system.back" stays false for 1 s
