<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<!-- A deployment to copy: two oscillators that start a quarter of a period apart. The properties
     of the scenario actor hold for the whole run, and those of an oscillator for that node. -->
<platform version="4.1">
  <actor host="1" function="scenario">
    <prop id="platform" value="../platforms/pair.xml"/>
    <prop id="rule" value="conventional"/>
    <prop id="coupling" value="0.5"/>
    <prop id="period" value="1s"/>
    <prop id="tolerance" value="20ms"/>
  </actor>
  <actor host="1" function="oscillator"><prop id="phase" value="0"/></actor>
  <actor host="2" function="oscillator"><prop id="phase" value="0.25T"/></actor>
</platform>
