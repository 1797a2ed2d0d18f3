Feature: Faults reach the driver
  A fault gets into its car's status within 300 ms, and from there to the panel within the alarm time.

  @needs:tis-mpu @req:TIS-06
  Scenario Outline: Under display traffic, the <role> shows a fault in any car in time
    Given "tis-mpu" is <place> of 32 cars
    And the panel shows no alarm
    And the driver asks for another page at every poll
    When the cars in fault are "<last>", from just after their next poll
    Then the panel shows faults in "<last>" within "tis-mpu.alarm-time"
    When the cars in fault are "2 to 16", from just after their next poll
    Then the panel shows faults in "2 to 16" within "tis-mpu.alarm-time"
    When the cars in fault are "2 to 8, 17 to 24", from just after their next poll
    Then the panel shows faults in "2 to 8, 17 to 24" within "tis-mpu.alarm-time"
    When the cars in fault are "2 to 4, 9 to 12, 17 to 20, 25 to 28", from just after their next poll
    Then the panel shows faults in "2 to 4, 9 to 12, 17 to 20, 25 to 28" within "tis-mpu.alarm-time"
    When the cars in fault are "3, 4, 7, 8, 11, 12, 15, 16, 19, 20, 23, 24, 27, 28, 31", from just after their next poll
    Then the panel shows faults in "3, 4, 7, 8, 11, 12, 15, 16, 19, 20, 23, 24, 27, 28, 31" within "tis-mpu.alarm-time"
    When the cars in fault are "2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30", from just after their next poll
    Then the panel shows faults in "2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30" within "tis-mpu.alarm-time"
    When the cars in fault are "29", from just after their next poll
    Then the panel shows faults in "29" within "tis-mpu.alarm-time"
    When the cars in fault are "2, 29", from just after their next poll
    Then the panel shows faults in "2, 29" within "tis-mpu.alarm-time"
    When the cars in fault are "none", from just after their next poll
    Then the panel shows faults in "none" within "tis-mpu.alarm-time"
    And the panel goes on showing faults in "none", and "none" as failed, for 2 s

    Examples:
      | role    | place              | last |
      | master  | in a train         | 32   |
      | standby | a slave in a train | 1    |

  @needs:tis-mpu @req:TIS-06
  Scenario: Under display traffic, a fault in its own car is shown at once
    Given "tis-mpu" is in a train of 6 cars
    And the panel shows no alarm
    And the driver asks for another page at every poll
    When I set "tis-mpu.atc-code" to 7
    Then the panel shows faults in "1" within "tis-mpu.panel-time"
    When I set "tis-mpu.atc-code" to 0
    Then the panel shows faults in "none" within "tis-mpu.panel-time"
    When the fault line goes on
    Then the panel shows faults in "1" within "tis-mpu.panel-time"

  @needs:tis-unit @req:TIS-06
  Scenario: A slave's next response has its fault
    Given "tis-unit" is a slave in a train of 6 cars
    Then the fault line, going on and off just before a command, is in that command's response

  @needs:tis-mpu @req:TIS-06
  Scenario: In a short train too, an alarm stands for as long as its cause
    Given "tis-mpu" is in a train of 6 cars
    And the panel shows no alarm
    When the cars in fault are "3, 6", from just after their next poll
    Then the panel shows faults in "3, 6" within "tis-mpu.alarm-time"
    When car 4 dies
    Then the panel shows "4" as failed within "tis-mpu.alarm-time"
    And the panel goes on showing faults in "3, 6", and "4" as failed, for 12 s

  @needs:tis-mpu @req:TIS-06
  Scenario: A page that names no car of the train leaves the alarms as they are
    Given "tis-mpu" is in a train of 6 cars
    And the panel shows no alarm
    When I set "tis-mpu.page" to 200
    And the fault line goes on
    Then the panel shows faults in "1" within "tis-mpu.panel-time"
    And the panel goes on showing faults in "1", and "none" as failed, for 1 s
