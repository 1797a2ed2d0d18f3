@needs:atc-on-board
Feature: How closely trains can follow
  The minimum headways are simulated. The unit under test then has to achieve one.

  Background:
    Given the line "yamanote", whatever the profile says of it
    And a service from "Osaki" to "Ebisu" with a dwell of 50 s

  @req:DATC-19
  Scenario: It follows closer than stepped ATC allows
    Given the minimum headway of "commuter" trains is at least 2 s shorter under Digital ATC than under stepped ATC
    When a "commuter" train "A" under "atc-on-board" follows another at the minimum headway plus 1.5 s
    Then ATC has not braked the train "A"

  @req:DATC-19
  Scenario: Any closer, and it brakes
    When a "commuter" train "A" under "atc-on-board" follows another at the minimum headway plus -3 s
    Then ATC has braked the train "A"

  @req:DATC-20
  Scenario: Better brakes and their database let it follow closer still
    Given the minimum headway of "commuter-2" trains is at least 2 s shorter than that of "commuter" trains
    When a "commuter-2" train "A" under "atc-on-board" follows another at the minimum headway plus 1.5 s
    Then ATC has not braked the train "A"
