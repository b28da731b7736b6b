%YAML:1.0
---
camera: !!opencv-matrix
   rows: 2
   cols: 2
   dt: f
   data: !!binary |
      MWYgICAgICAgICAgICAgICAgICAgICAgAACAPwAAAAAAAAAAAACAPw==
names: [ a b, 1.5000000000000000e+00 ]
ExtBinomialFilter:
   formatVersion: 1
   degree: 3
   borderType: 4
   sigmaX: 2.5000000000000000e+00
   sigmaY: 7.
   name: ExtBinomialFilter
