@soak
Feature: RaSTA and SCI over time
  Each state is held for longer than a 16-bit count of milliseconds, and for more than 256 PDUs. The point-machine suite holds a point's.

  @needs:rasta-peer @not:sci-element @req:RASTA-02 @req:RASTA-07
  Scenario: A connection lasts, and still closes at Tmax
    Given a RaSTA connection
    Then the connection stands for 80 s, and nothing is lost
    And the device answers a request for a heartbeat of its own that is lost
    When the rig falls silent
    Then the device disconnects for "timeout"
    And that was at Tmax

  @needs:sci-element @req:SCI-01
  Scenario: It takes more commands than a byte can count
    Given the element has a command that it could obey
    When the rig sends that command 300 times
    Then the element obeys
    And the connection stands for 2 s, and nothing is lost

  @needs:point-machine @not:point-machine @req:SCI-03
  Scenario: Every failed movement is reported, through the wrap of its own clock
    Given the points are detected reverse
    And a 20 mm gauge is in the open switch
    Then each of 10 commands in a row to normal is reported as failed in time
    When the gauge is taken out
    And the points are called to normal
    Then normal is detected within the throw time

  @needs:point-machine @not:point-machine @req:SCI-06
  Scenario: A point lies still through a long loss of its link
    Given the points are detected reverse
    When the link to the point machine is lost for 66 s
    Then the points stay reverse for 1 s
    When the points are called to normal
    Then normal is detected within the throw time

  @needs:sci-section @req:SCI-04
  Scenario: A section stays disturbed, and then occupied
    When "sci-section" loses power for 1 s
    And I wait until "sci-section.state" is disturbed
    Then "sci-section.state" stays disturbed for 66 s
    When I set "sci-section.force-clear-anyway" to true
    And I wait until "sci-section.state" is vacant
    And I set "sci-section.shunt" to true
    And I wait until "sci-section.state" is occupied
    Then "sci-section.state" stays occupied for 66 s

  @needs:sci-signal @req:SCI-05
  Scenario: A signal stays at stop after a lamp has failed
    Given I set "sci-signal.order" to clear
    And I wait until "sci-signal.lamp" is clear
    When I set "sci-signal.lamp-failure" to true
    And I wait until "sci-signal.shown" is stop
    And I set "sci-signal.lamp-failure" to false
    Then "sci-signal.lamp" stays stop for 80 s
