@needs:sci-element
Feature: The SCI handshake
  A scenario in which a command must not be obeyed ends with one that must, so that a dead element does not pass.

  Background:
    Given the element has a command that it could obey

  @req:SCI-01
  Scenario: It runs in order
    When the rig connects anew, with "a whole handshake"
    Then the handshake was in order, with the whole status in it
    When the rig sends that command "as it should be"
    Then the element obeys

  @req:SCI-01
  Scenario Outline: No command is obeyed after <stage>
    When the rig connects anew, with "<stage>"
    And the rig sends that command "as it should be"
    Then the element does not obey
    When the rig sends that command "as it should be"
    Then the element obeys

    Examples:
      | stage                        |
      | no handshake                 |
      | only a version check         |
      | only an initialisation       |
      | a version that differs       |
      | a handshake and then a close |

  @req:SCI-02
  Scenario Outline: A command <form> is not obeyed
    When the rig sends that command "<form>"
    Then the element does not obey
    When the rig sends that command "as it should be"
    Then the element obeys

    Examples:
      | form                          |
      | from another sender           |
      | for another receiver          |
      | under another protocol type   |
      | under an unknown message type |
      | with an unknown code          |
      | a byte too short              |
      | a byte too long               |
