Feature: Warnings
  AWS only tells the driver of a signal at stop. ATS-S also stops the train of a driver who does not answer.

  @req:ATP-01 @needs:aws
  Scenario: AWS sounds for a signal at stop until it is answered, and never brakes
    Given the unit is on the test stand
    When the stand runs at 60 km/h
    And the ground sends "aspect 1"
    Then the unit is silent and applies no brake for 1 s
    When the ground sends "aspect 2"
    Then the unit sounds its alarm
    And the unit applies no brake for 6 s
    And "aws.alarm" stays true from 500 ms to 6 s after the stimulus
    When the ground sends "aspect 1"
    Then "aws.alarm" stays true for 1 s
    When the driver presses the button
    Then the unit ends its alarm
    And the unit is silent and applies no brake for 500 ms

  @req:ATP-01 @needs:aws
  Scenario: AWS sounds for an unknown aspect, and a button that is tied down does not answer it
    Given the unit is on the test stand
    When the stand runs at 60 km/h
    And the driver holds the button down
    Then the unit is silent and applies no brake for 500 ms
    When the ground sends "aspect 3"
    Then the unit sounds its alarm
    And "aws.alarm" stays true for 1 s

  @req:ATP-02 @needs:ats-s
  Scenario: ATS-S stops the train 5 s after an alarm that is not confirmed
    Given the unit is on the test stand
    When the stand runs at 60 km/h
    And the ground sends "frequency 103 kHz"
    Then the unit is silent and applies no brake for 1 s
    When the ground sends "frequency 130 kHz"
    Then the unit sounds its alarm
    And the unit reports unconfirmed after its confirm-time
    When the driver confirms
    Then the unit holds the emergency brake for 1 s, because of unconfirmed
    When the driver resets the unit at a stand
    Then the unit releases its brakes

  @req:ATP-02 @needs:ats-s
  Scenario Outline: A further coil of <frequency> neither ends the alarm nor gives more time
    Given the unit is on the test stand
    When the stand runs at 60 km/h
    And the ground sends "frequency 130 kHz"
    Then the unit sounds its alarm
    When I wait 2 s
    And the ground sends "frequency <frequency>"
    Then "ats-s.alarm" stays true for 1 s
    And the unit comes to report unconfirmed
    And the unit holds the emergency brake for 500 ms, because of unconfirmed

    Examples:
      | frequency |
      | 103 kHz   |
      | 130 kHz   |

  @req:ATP-02 @needs:ats-s
  Scenario: A confirmation just within the 5 s is enough
    Given the unit is on the test stand
    When the stand runs at 60 km/h
    And the ground sends "frequency 130 kHz"
    Then the unit sounds its alarm
    When the driver confirms just in time
    Then the unit ends its alarm
    And the unit is silent and applies no brake for 1 s

  @req:ATP-02 @needs:ats-s
  Scenario Outline: It is no confirmation if the driver only <acts>
    Given the unit is on the test stand
    When the stand runs at 60 km/h
    And the ground sends "frequency 130 kHz"
    Then the unit sounds its alarm
    When the driver <acts>
    Then "ats-s.alarm" stays true for 1 s
    And the unit comes to report unconfirmed
    And the unit holds the emergency brake for 500 ms, because of unconfirmed

    Examples:
      | acts                     |
      | presses the button       |
      | applies the brake handle |

  @req:ATP-02 @needs:ats-s
  Scenario: Only a coil within 2 kHz of the clear frequency is silent
    Given the unit is on the test stand
    When the ground sends "frequency 101 kHz"
    And the ground sends "frequency 105 kHz"
    Then the unit is silent and applies no brake for 600 ms
    When the ground sends "frequency 100 kHz"
    Then the unit sounds its alarm
    When the driver confirms
    Then the unit ends its alarm
    When the ground sends "frequency 106 kHz"
    Then the unit sounds its alarm

  @req:ATP-03
  Scenario Outline: A driver who confirms, and brakes only 150 m before the signal, <outcome>
    The signal is at 800 m. From 25 m/s the railcar's service brake needs 372 m, less a little for its resistance.

    Given the line "atp-trial", whatever the profile says of it
    And a "railcar" train "A" stands at "main 150 m" facing up
    And the unit protects the train "A"
    And the ground equipment holds the signal "S2" at stop
    And the driver confirms every alarm
    When the protected train sets off at 90 km/h
    Then "<kind>.alarm" becomes true within 10 s
    When the protected train is 150 m before "S2"
    And the train "A" applies the service brake
    And the train "A" has stopped
    Then the train "A" is <place> along "main"
    And <the unit>

    @needs:ats-s
    Examples:
      | kind  | outcome               | place                    | the unit                          |
      | ats-s | passes it under ATS-S | between 990 m and 1030 m | the unit has not braked the train |

    @needs:ats-p
    Examples:
      | kind  | outcome                | place                   | the unit                                 |
      | ats-p | is stopped under ATS-P | between 700 m and 800 m | the unit has used only the service brake |
