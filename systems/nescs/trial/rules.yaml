# How NESCS, as side a, may differ from the relay system.
version: 1
# A change waits for an answer, for the controller's cycle, and at a boundary for the neighbour's.
tolerance: 650 ms
rules:
  - name: detection of entry
    reason: NESCS detects a train in 500 ms, and a track relay drops in 100 ms. A unit under test adds two cycles in the rig.
    signals: ['*.aspect', '*.ats-p', '*.ats-s', '*.relay-*']
    late: a
    up-to: 1.45 s
    ends-at: [stop, 0, false]
  - name: detection of departure
    reason: NESCS clears a block after 1000 ms, and a track relay picks up in 300 ms.
    signals: ['*.aspect', '*.ats-p', '*.ats-s', '*.relay-*']
    late: a
    up-to: 1.75 s
    ends-at: [caution, reduced, clear, 1, 2, 3, true]
  - name: control by ATS-P
    reason: NESCS raises caution for a train with good brakes, and the relay system does not.
    signals: '*.aspect'
    a: reduced
    b: caution
    while: { signal: '*.approach', is: true, and-for: 1.45 s }
