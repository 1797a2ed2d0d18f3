Feature: Speed checks at ground coils
  These units sound no alarm, and leave a train alone for as long as it is driven properly.

  @req:ATP-04 @needs:ats-two-coil
  Scenario Outline: A pair of coils must take 500 ms, <when>
    Given the unit is on the test stand
    When the stand runs at 60 km/h
    And the ground sends "coil 1, time <first>"
    And the ground sends "coil 2, time <slow>"
    Then the unit is silent and applies no brake for 1 s
    When the ground sends "coil 1, time <again>"
    And the ground sends "coil 2, time <quick>"
    Then the unit applies the emergency brake in response
    And the unit holds the emergency brake for 500 ms, because of overspeed

    Examples:
      | when                           | first    | slow    | again    | quick   |
      | to within 10 ms                | 1000 ms  | 1510 ms | 3000 ms  | 3490 ms |
      | even as the coils' clock wraps | 65300 ms | 274 ms  | 65300 ms | 254 ms  |

  @req:ATP-04 @needs:ats-two-coil
  Scenario: A second coil without a first cannot be timed
    Given the unit is on the test stand
    When the stand runs at 20 km/h
    Then the unit is silent and applies no brake for 500 ms
    When the ground sends "coil 2, time 30000 ms"
    Then the unit applies the emergency brake in response

  @req:ATP-04 @needs:ats-two-coil
  Scenario Outline: A train at <speed> is stopped by the pair for <check>
    The second coils lie 371 m and 174 m before the signal. Between the pairs nothing is checked.

    Given the line "atp-trial", whatever the profile says of it
    And a "railcar" train "A" stands at "main 405 m" facing up
    And the unit protects the train "A"
    And the ground equipment holds the signal "S2" at stop
    When the protected train sets off at <speed>
    Then the unit first brakes the train <place> before "S2"
    And the train "A" stops at least 0 m before "S2"

    Examples:
      | speed   | check   | place                   |
      | 67 km/h | 65 km/h | between 360 m and 371 m |
      | 63 km/h | 45 km/h | between 163 m and 174 m |

  @req:ATP-05 @needs:ats-coil-pattern
  Scenario: Each coil chooses its pattern, whatever the train's brakes
    A pattern needs 10 m + 2 s × v + v² / 1.4 m/s². An unknown coil chooses the shortest.

    Given the unit is on the test stand as a "freight" train
    When the ground sends "frequency 114 kHz"
    Then the unit allows 98 km/h ± 1 km/h
    When the ground sends "frequency 130 kHz"
    Then the unit allows 53 km/h ± 1 km/h
    When the ground sends "frequency 122 kHz"
    Then the unit allows 79 km/h ± 1 km/h
    When the ground sends "frequency 106 kHz"
    Then the unit allows 53 km/h ± 1 km/h
    And the emergency brake enforces each of these:
      | word              | permitted | free at  | braked at |
      | frequency 105 kHz | 130 km/h  | 128 km/h | 132 km/h  |

  @req:ATP-05 @needs:ats-coil-pattern
  Scenario: The button lifts a pattern only at a stand
    Given the unit is on the test stand
    When the stand runs at 20 km/h
    Then the unit applies no brake for 800 ms
    When the ground sends "frequency 130 kHz"
    And the driver presses the button
    Then the unit allows between 50 km/h and 54 km/h
    When the driver resets the unit at a stand
    Then the unit allows 130 km/h ± 0 km/h

  @req:ATP-05 @needs:ats-coil-pattern
  Scenario Outline: A train at <speed> meets the pattern of <length> after <run>, with no further coil
    Given the unit is on the test stand
    When the stand runs at <speed>
    Then the unit is silent and applies no brake for 1 s
    When the ground sends "frequency <coil>"
    Then the unit applies the emergency brake between <earliest> and <latest>

    Examples:
      | speed   | coil    | length | run   | earliest | latest |
      | 90 km/h | 114 kHz | 600 m  | 94 m  | 3.3 s    | 4.2 s  |
      | 72 km/h | 122 kHz | 400 m  | 64 m  | 2.8 s    | 3.7 s  |
      | 12 km/h | 130 kHz | 200 m  | 175 m | 51.6 s   | 53.6 s |

  @req:ATP-04 @needs:ats-two-coil
  Scenario: An unknown coil stops the train, however long after the first it comes
    Given the unit is on the test stand
    When the stand runs at 20 km/h
    And the ground sends "coil 1, time 1000 ms"
    Then the unit is silent and applies no brake for 800 ms
    When the ground sends "coil 3, time 2000 ms"
    Then the unit applies the emergency brake in response

  @req:ATP-04 @needs:ats-two-coil
  Scenario: A second coil is timed from the latest first one, and never serves as a first itself
    Given the unit is on the test stand
    When the stand runs at 20 km/h
    And the ground sends "coil 1, time 1000 ms"
    And the ground sends "coil 2, time 1500 ms"
    And the ground sends "coil 1, time 2000 ms"
    And the ground sends "coil 2, time 42000 ms"
    Then the unit is silent and applies no brake for 600 ms
    When the ground sends "coil 2, time 44000 ms"
    Then the unit applies the emergency brake in response
    When the driver resets the unit at a stand
    Then the unit releases its brakes
    When the stand runs at 20 km/h
    And the ground sends "coil 1, time 50000 ms"
    And the ground sends "coil 1, time 52000 ms"
    And the ground sends "coil 2, time 52499 ms"
    Then the unit applies the emergency brake in response
