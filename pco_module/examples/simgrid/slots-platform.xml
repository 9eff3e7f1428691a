<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<!-- Four radios, 100 us from one another. -->
<platform version="4.1">
  <cluster id="field" prefix="mote-" suffix="" radical="1-4" speed="1Mf" bw="250kbps" lat="50us"/>
</platform>
