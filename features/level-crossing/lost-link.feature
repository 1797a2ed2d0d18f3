@needs:level-crossing @req:LX-05
Feature: A level crossing that loses its link
  Frames that cannot be trusted are no link either.

  Scenario Outline: An open crossing closes when <name>
    Given the crossing is open
    When <fault>
    Then the crossing closes by itself, and does not allow passing

    Examples:
      | name                     | fault                                                          |
      | its link is cut          | the link "level-crossing" is cut                               |
      | its frames are corrupted | every frame to "level-crossing" is corrupted                   |
      | a stranger takes over    | every frame to "level-crossing" is masqueraded                 |
      | its sender freezes       | one frame to "level-crossing" is replayed in place of the rest |

  Scenario: A closed crossing stays closed, and stops allowing passing
    Given passing is allowed for a train on track A alone
    When the link "level-crossing" is cut
    Then the proceed relay drops after the link time-out, with the barriers down

  Scenario: Two lost frames are not a lost link
    Given the crossing is open
    When the next 2 frames to "level-crossing" are deleted
    Then "level-crossing.state" stays open for 2 s

  Scenario: The time-out lies within its limits
    Given passing is allowed for a train on track A alone
    Then a bisection finds the crossing's link time-out within its limits
