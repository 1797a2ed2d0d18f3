@needs:transponder-reader
Feature: A transponder reader on a train

  Scenario: It reports the transponders that face the train, at line speed and while braking
    Given the line "single-line", whatever the profile says of it
    And "transponder-reader" is the reader of the train "A"
    And a "railcar" train "A" passes "main 1 km" heading up at 80 km/h
    When the driver of the train "A" is flat-out
    Then the train "A" stops between 0 m and 10 m before "U2"
    And the train "A" has read each of the 2 transponders that it passed
