@needs:transponder-reader
Feature: Reading transponders

  Background:
    Given the reader is ready

  @req:TR-01
  Scenario Outline: A transponder passed at <name> is reported once and intact
    When a transponder with the telegram <telegram> is passed at <speed>
    Then the transponder is reported once, with its telegram intact
    And the reader has counted 0 more rejected telegrams

    # The last telegram holds the bytes that SLIP must escape.
    Examples:
      | name         | speed                          | telegram       |
      | walking pace | 3 km/h                         | 0x0123456789AB |
      | 160 km/h     | 160 km/h                       | 0xFFFFFFFFFFFF |
      | top speed    | "transponder-reader.top-speed" | 0xC0DBDCDD00C0 |

  @req:TR-01
  Scenario: Two transponders with the same telegram are both reported
    When a transponder with the telegram 0x5A5A5A5A5A5A is passed at 100 km/h
    Then the transponder is reported once, with its telegram intact
    When a transponder with the telegram 0x5A5A5A5A5A5A is passed at 100 km/h
    Then the transponder is reported once, with its telegram intact

  @req:TR-04
  Scenario Outline: At <name> the report comes within 50 ms
    When a transponder with the telegram 0x0123456789AB is passed at <speed>
    Then the transponder is reported within "transponder-reader.report-time"

    Examples:
      | name      | speed                          |
      | 3 km/h    | 3 km/h                         |
      | 40 km/h   | 40 km/h                        |
      | 160 km/h  | 160 km/h                       |
      | top speed | "transponder-reader.top-speed" |
