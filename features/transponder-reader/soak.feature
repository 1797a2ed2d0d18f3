@needs:transponder-reader @soak
Feature: A transponder reader over time, and through the wrap of its counters

  Background:
    Given the reader is ready

  @req:TR-01
  Scenario: Reports go on through the wrap of their counter
    Then 260 transponders in a row are each reported, with their telegrams intact

  @req:TR-02
  Scenario: Rejections are counted beyond one byte
    Given the transponder's telegram is corrupted
    Then 260 damaged telegrams in a row are each counted

  @req:TR-01
  Scenario: A long pause brings no report, and the next transponder is read
    When a transponder with the telegram 0x0123456789AB is passed at 100 km/h
    Then the transponder is reported once, with its telegram intact
    When I wait 66 s
    And a transponder with the telegram 0x0123456789AB is passed at 100 km/h
    Then the transponder is reported once, with its telegram intact

  @req:TR-05
  Scenario: A failed antenna stays reported
    When the antenna fails
    Then the reader reports a failed antenna within "transponder-reader.antenna-time"
    And "transponder-reader.antenna-failed" stays true for 66 s
