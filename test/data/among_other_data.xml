<?xml version="1.0"?>
<opencv_storage>
<camera type_id="opencv-matrix">
  <rows>2</rows>
  <cols>2</cols>
  <dt>f</dt>
  <data type_id="binary">
    MWYgICAgICAgICAgICAgICAgICAgICAgAACAPwAAAAAAAAAAAACAPw==
    </data></camera>
<names>
  "a b" 1.5000000000000000e+00</names>
<ExtBinomialFilter>
  <formatVersion>1</formatVersion>
  <degree>3</degree>
  <borderType>4</borderType>
  <sigmaX>2.5000000000000000e+00</sigmaX>
  <sigmaY>7.</sigmaY>
  <name>ExtBinomialFilter</name></ExtBinomialFilter>
</opencv_storage>
