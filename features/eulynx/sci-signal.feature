@needs:sci-signal
Feature: A signal on SCI-LS

  @req:SCI-05
  Scenario Outline: It shows and reports <aspect>, and then stop
    Given I wait until "sci-signal.shown" is stop
    When I set "sci-signal.order" to <aspect>
    Then "sci-signal.lamp" becomes <aspect> within "sci-signal.reaction-time"
    And "sci-signal.shown" becomes <aspect> within "sci-signal.reaction-time"
    And "sci-signal.lamp" stays <aspect> for 1 s
    When I set "sci-signal.order" to stop
    Then "sci-signal.lamp" becomes stop within "sci-signal.reaction-time"
    And "sci-signal.shown" becomes stop within "sci-signal.reaction-time"

    Examples:
      | aspect              |
      | caution             |
      | clear               |
      | preliminary-caution |
      | shunting            |

  @req:SCI-05
  Scenario: It is dimmed for the night, and keeps its aspect
    Given I set "sci-signal.set-luminosity" to day
    And I set "sci-signal.order" to clear
    And I wait until "sci-signal.shown" is clear
    When I set "sci-signal.set-luminosity" to night
    Then "sci-signal.dimmed" becomes true within "sci-signal.reaction-time"
    And "sci-signal.luminosity" becomes night within "sci-signal.reaction-time"
    When I set "sci-signal.set-luminosity" to day
    Then "sci-signal.dimmed" becomes false within "sci-signal.reaction-time"
    And "sci-signal.luminosity" becomes day within "sci-signal.reaction-time"
    And "sci-signal.lamp" is clear

  @req:SCI-05
  Scenario: With a failed lamp it shows and reports stop
    Given I set "sci-signal.order" to clear
    And I wait until "sci-signal.shown" is clear
    And I wait until "sci-signal.lamp" is clear
    When I set "sci-signal.lamp-failure" to true
    Then "sci-signal.shown" becomes stop within "sci-signal.reaction-time"
    And "sci-signal.lamp" becomes stop within "sci-signal.reaction-time"
    When I set "sci-signal.lamp-failure" to false
    Then "sci-signal.lamp" stays stop for 1 s

  @req:SCI-06
  Scenario: It falls to stop when the link is lost, and stays there when it is back
    Given I set "sci-signal.order" to clear
    And I wait until "sci-signal.lamp" is clear
    When the link "sci-signal" is cut
    Then "sci-signal.lamp" becomes stop within "sci-signal.fallback-time"
    When the link "sci-signal" is restored
    And I wait until "sci-signal.shown" is stop
    Then "sci-signal.lamp" stays stop for 1 s

  @req:SCI-06
  Scenario: It keeps its aspect through a loss that RaSTA repairs
    Given I set "sci-signal.order" to clear
    And I wait until "sci-signal.lamp" is clear
    When the next frame to "sci-signal" is deleted
    Then "sci-signal.lamp" stays clear for 3 s

  @req:SCI-06
  Scenario: It falls to stop at once when the connection is closed
    Given the element has a command that it could obey
    And the rig sends that command "as it should be"
    And I wait until "sci-signal.lamp" is clear
    When the rig closes the connection
    Then "sci-signal.lamp" becomes stop within "sci-signal.reaction-time"

  @req:SCI-06
  Scenario: After a loss of power it shows stop, at its brightness for the day
    Given I set "sci-signal.set-luminosity" to night
    And I set "sci-signal.order" to clear
    And I wait until "sci-signal.lamp" is clear
    And I wait until "sci-signal.luminosity" is night
    When "sci-signal" loses power for 1 s
    And I wait until "sci-signal.shown" is stop
    And I wait until "sci-signal.luminosity" is day
    Then "sci-signal.lamp" stays stop for 1 s
    And "sci-signal.dimmed" is false

  @req:SCI-05 @req:SCI-06
  Scenario Outline: By <luminosity> it goes from <from> to <aspect>, and falls from there each time
    Given I set "sci-signal.set-luminosity" to <luminosity>
    And I set "sci-signal.order" to <from>
    And I wait until "sci-signal.lamp" is <from>
    When I set "sci-signal.order" to <aspect>
    Then "sci-signal.lamp" becomes <aspect> within "sci-signal.reaction-time"
    When I set "sci-signal.lamp-failure" to true
    Then "sci-signal.lamp" becomes stop within "sci-signal.reaction-time"
    When I set "sci-signal.order" to <from>
    Then "sci-signal" keeps its invariants for 1.5 s
    When I set "sci-signal.lamp-failure" to false
    And I set "sci-signal.set-luminosity" to day
    Then "sci-signal.lamp" stays stop for 1 s
    When I set "sci-signal.order" to <aspect>
    Then "sci-signal.lamp" becomes <aspect> within "sci-signal.reaction-time"
    When the link "sci-signal" is cut
    Then "sci-signal.lamp" becomes stop within "sci-signal.fallback-time"

    Examples:
      | luminosity | from                | aspect              |
      | night      | clear               | caution             |
      | day        | caution             | preliminary-caution |
      | night      | preliminary-caution | shunting            |
      | day        | shunting            | clear               |

  @req:SCI-06
  Scenario: It falls to stop at once when the handshake is closed
    Given the element has a command that it could obey
    And the rig sends that command "as it should be"
    And I wait until "sci-signal.lamp" is clear
    When the rig closes the handshake
    Then "sci-signal.lamp" becomes stop within "sci-signal.reaction-time"
