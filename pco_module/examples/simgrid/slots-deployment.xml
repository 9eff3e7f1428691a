<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<platform version="4.1">
  <actor host="mote-1" function="scenario">
    <prop id="rule" value="refractory"/>
    <prop id="coupling" value="0.5"/>
    <prop id="period" value="1s"/>
    <prop id="periods" value="20"/>
    <prop id="tolerance" value="1ms"/>
  </actor>
  <actor host="mote-1" function="oscillator"/>
  <actor host="mote-2" function="oscillator"/>
  <actor host="mote-3" function="oscillator"/>
  <actor host="mote-4" function="oscillator"/>

  <!-- The application. A sensor's argument is its slot. -->
  <actor host="mote-1" function="sink"/>
  <actor host="mote-2" function="sensor"><argument value="1"/></actor>
  <actor host="mote-3" function="sensor"><argument value="2"/></actor>
  <actor host="mote-4" function="sensor"><argument value="3"/></actor>
</platform>
