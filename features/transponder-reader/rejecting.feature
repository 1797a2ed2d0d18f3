@needs:transponder-reader
Feature: What a transponder reader must not deliver
  Each refusal is followed by a good passage, so that a reader which hears nothing does not pass.

  Background:
    Given the reader is ready

  @req:TR-02
  Scenario Outline: A <damage> telegram is counted and not delivered
    Given the transponder's telegram is <damage>
    When a transponder with the telegram 0x0123456789AB is passed at 100 km/h
    Then the transponder is not reported
    And the reader counts a rejected telegram
    And the reader has counted 1 more rejected telegram
    Given the transponder's telegram is intact
    When a transponder with the telegram 0x1123456789AB is passed at 100 km/h
    Then the transponder is reported once, with its telegram intact
    And the reader has counted 0 more rejected telegrams

    Examples:
      | damage    |
      | corrupted |
      | truncated |

  @req:TR-03
  Scenario: A field below the threshold is not reported, and one above it is
    Given the transponder's field is just below the threshold
    When a transponder with the telegram 0x0123456789AB is passed at 10 km/h
    Then the transponder is not reported
    Given the transponder's field is just above the threshold
    When a transponder with the telegram 0x2123456789AB is passed at 10 km/h
    Then the transponder is reported once, with its telegram intact

  @req:TR-05
  Scenario: A failed antenna is reported within 1 s, and a sound one is not
    Given "transponder-reader.antenna-failed" stays false for 2 s
    When the antenna fails
    Then the reader reports a failed antenna within "transponder-reader.antenna-time"
    And "transponder-reader.antenna-failed" stays true for 2 s
    When the antenna is mended
    Then "transponder-reader.antenna-failed" becomes false within "transponder-reader.antenna-time"

  @req:TR-05
  Scenario: A failed antenna reads nothing, and a mended one reads again
    When the antenna fails
    And a transponder with the telegram 0x0123456789AB is passed at 100 km/h
    Then the transponder is not reported
    When the antenna is mended
    And the reader is ready
    And a transponder with the telegram 0x3123456789AB is passed at 100 km/h
    Then the transponder is reported once, with its telegram intact

  @req:TR-02
  Scenario: Without power the reader is silent, and it wakes with no rejections counted
    Given the transponder's telegram is corrupted
    When a transponder with the telegram 0x0123456789AB is passed at 100 km/h
    Then the reader counts a rejected telegram
    And "transponder-reader.antenna-failed" is no longer reported once its device has lost power
    When "transponder-reader" gets its power back
    And the reader is ready
    Then "transponder-reader.rejected" is 0
    Given the transponder's telegram is intact
    When a transponder with the telegram 0x4123456789AB is passed at 100 km/h
    Then the transponder is reported once, with its telegram intact
