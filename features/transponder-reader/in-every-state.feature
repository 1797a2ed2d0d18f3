@needs:transponder-reader
Feature: A transponder reader at each end of its ranges
  Each speed with each field and each damage, and twice with no restart between.

  Background:
    Given the reader is ready

  @req:TR-02
  Scenario Outline: Two <damage> telegrams at <name> are both counted, after a sound one of the same data
    Given <field>
    When a transponder with the telegram <telegram> is passed at <speed>
    Then the transponder is reported once, with its telegram intact
    Given the transponder's telegram is <damage>
    When a transponder with the telegram <telegram> is passed at <speed>
    Then the transponder is not reported
    And the reader has counted 1 more rejected telegram
    When a transponder with the telegram <telegram> is passed at <speed>
    Then the transponder is not reported
    And the reader has counted 1 more rejected telegram

    Examples:
      | damage    | name         | speed                          | telegram       | field                                               |
      | corrupted | walking pace | 3 km/h                         | 0x000000000000 | the transponder's field is just above the threshold |
      | corrupted | top speed    | "transponder-reader.top-speed" | 0xFFFFFFFFFFFF | the reader is ready                                 |
      | truncated | walking pace | 3 km/h                         | 0xDBC0DBC0DBC0 | the reader is ready                                 |
      | truncated | top speed    | "transponder-reader.top-speed" | 0x800000000001 | the transponder's field is just above the threshold |

  @req:TR-03
  Scenario Outline: At <name> the threshold holds after a strong field too
    When a transponder with the telegram 0x0123456789AB is passed at <speed>
    Then the transponder is reported once, with its telegram intact
    Given the transponder's field is just below the threshold
    When a transponder with the telegram 0x1123456789AB is passed at <speed>
    Then the transponder is not reported
    Given the transponder's field is just above the threshold
    When a transponder with the telegram 0x2123456789AB is passed at <speed>
    Then the transponder is reported within "transponder-reader.report-time"
    And the transponder is reported once, with its telegram intact

    Examples:
      | name         | speed                          |
      | walking pace | 3 km/h                         |
      | 160 km/h     | 160 km/h                       |
      | top speed    | "transponder-reader.top-speed" |

  @req:TR-03
  Scenario Outline: The threshold is the same after <event>
    When <cause>
    And I wait 2 s
    And <end>
    And the reader is ready
    And I wait "transponder-reader.antenna-time"
    And the transponder's field is just below the threshold
    And a transponder with the telegram 0x0123456789AB is passed at 100 km/h
    Then the transponder is not reported
    Given the transponder's field is just above the threshold
    When a transponder with the telegram 0x1123456789AB is passed at 100 km/h
    Then the transponder is reported once, with its telegram intact

    Examples:
      | event            | cause                            | end                                      |
      | a failed antenna | the antenna fails                | the antenna is mended                    |
      | a loss of power  | "transponder-reader" loses power | "transponder-reader" gets its power back |

  @req:TR-05
  Scenario: A second failure of the antenna is reported as soon as the first
    When the antenna fails
    Then the reader reports a failed antenna within "transponder-reader.antenna-time"
    When the antenna is mended
    Then "transponder-reader.antenna-failed" becomes false within "transponder-reader.antenna-time"
    When a transponder with the telegram 0x0123456789AB is passed at 100 km/h
    Then the transponder is reported once, with its telegram intact
    When the antenna fails
    Then the reader reports a failed antenna within "transponder-reader.antenna-time"

  @req:TR-05
  Scenario: It wakes reporting an antenna that failed while it had no power
    When "transponder-reader" loses power
    And I wait 1 s
    And the antenna fails
    And "transponder-reader" gets its power back
    And I wait up to 5 s until "transponder-reader.antenna-failed" is true
    Then "transponder-reader.antenna-failed" stays true for 2 s
