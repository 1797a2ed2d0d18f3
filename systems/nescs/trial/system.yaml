# The field trial's units. Their shares are from Ishima et al., "A New Signalling System for Automatic Block
# Signal between Stations Controlling through an IP Network". The places are invented.
version: 1
name: field-trial
network: 10.20.0.0/16
controllers: [LC1, LC2]
tracks:
  outbound:
    - { signal: O2, controller: LC2, at: 1.6 km }
    - { signal: O1, controller: LC1, at: 2.4 km }
    - { interface: OH, controller: LC1, at: 3.2 km }
  inbound:
    - { signal: I3, controller: LC1, at: 6.0 km }
    - { signal: I2, controller: LC1, at: 5.2 km }
    - { signal: I1, controller: LC2, at: 4.4 km }
    - { interface: IH, controller: LC2, at: 3.6 km }
