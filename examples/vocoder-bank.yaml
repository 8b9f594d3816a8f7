# A four-band split for a neural vocoder at 24 kHz.
kind: cosine-bank
channels: 4
taps: 63
sampleRate: 24000
distortion: 1e-4
attenuationDb: 100
