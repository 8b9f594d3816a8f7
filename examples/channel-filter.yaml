# The least stopband energy that keeps every sidelobe 40 dB down.
kind: fir
taps: 95
objective: least-squares
bands:
  - { from: 0, to: 0.125, gain: 1, rippleDb: 1 }
  - { from: 0.1608, to: 1, gain: 0, attenuationDb: 40 }
