@needs:point-machine @soak
Feature: Restrictive states of the points last
  Each is held for longer than a 16-bit count of milliseconds, and through the wrap of every frame counter.

  @req:PM-05 @req:PM-09
  Scenario: A failed throw stays failed, with its call standing
    Given the points are detected normal
    And a 20 mm gauge is in the open switch
    When the points are called to reverse
    And the throw has been cut off
    And the gauge is taken out
    Then no position is detected for 66 s
    And "point-machine.failed" stays true from 0 ms to 66 s after the stimulus

  @req:PM-06 @not:sci-point
  Scenario: A locked call is never obeyed
    Given the points are detected reverse
    When the points lock is applied
    And the points are called to normal
    Then the points stay reverse for 66 s
    When the points lock is lifted
    Then the points stay reverse for 1 s

  @req:PM-01
  Scenario: It keeps its time through many throws, and through the wrap of its own clock
    Given the points are detected normal
    Then each of 22 throws in a row, the first to reverse, ends within the throw time

  @req:PM-07
  Scenario: Trailed points stay trailed
    Given the points are detected normal
    When the points are trailed
    Then normal detection is lost within "point-machine.trail-time"
    When the trailing wheel has passed
    Then no position is detected for 66 s
