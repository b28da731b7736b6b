<?xml version="1.0"?>
<opencv_storage>
<ExtBinomialFilter>
  <formatVersion>1</formatVersion>
  <degree>4</degree>
  <borderType>1</borderType>
  <stepX>7</stepX>
  <stepY>1</stepY>
  <name>ExtBinomialFilter</name></ExtBinomialFilter>
</opencv_storage>
