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
  Scenario Outline: Nothing is missing from <stage>
    When the rig connects anew, with "<stage>"
    Then the handshake was in order, with the whole status in it
    When the rig sends that command "as it should be"
    Then the element obeys

    Examples:
      | stage                                      |
      | a handshake that loses a telegram each way |
      | a handshake with room for two PDUs         |

  @req:SCI-01 @req:RASTA-05
  Scenario: A command that is lost is obeyed, and a report that is lost comes again
    When the next telegram each way is lost, and so is its retransmission
    And the rig sends that command "as it should be"
    Then the element obeys

  @req:SCI-01
  Scenario: After a loss of power it is ready in its start time, and needs a new handshake
    When "sci-element" loses power for 1 s
    And I wait "sci-element.start-time"
    Then a RaSTA connection is set up at the first try
    When the rig sends that command "as it should be"
    Then the element does not obey
    When the rig sends that command "as it should be"
    Then the element obeys

  @req:SCI-02
  Scenario: A close that is malformed, or not its own, does not end the handshake in silence
    When the rig sends a close in each wrong form
    And the rig sends that command "as it should be"
    Then the element obeys

  @req:SCI-02
  Scenario Outline: A command that RaSTA must drop is not obeyed: <how>
    When the rig sends that command <how>
    Then the element does not obey
    When the rig sends that command "as it should be"
    Then the element obeys

    Examples:
      | how                           |
      | in a PDU with each flaw       |
      | after a gap, and falls silent |

  @req:SCI-01
  Scenario Outline: No command is obeyed after <stage>
    When the rig connects anew, with "<stage>"
    And the rig sends that command "as it should be"
    Then the element does not obey
    When the rig sends that command "as it should be"
    Then the element obeys

    Examples:
      | stage                                                    |
      | no handshake                                             |
      | only a version check                                     |
      | only an initialisation                                   |
      | a version that differs                                   |
      | a handshake and then a close                             |
      | an earlier version                                       |
      | a version check in the connection before                 |
      | a version that matches and then one that differs         |
      | malformed version checks                                 |
      | malformed initialisations                                |
      | a close for each reason, and then only an initialisation |
      | a handshake that timed out                               |
      | a handshake that a RaSTA error ended                     |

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
