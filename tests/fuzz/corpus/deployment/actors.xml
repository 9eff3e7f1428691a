<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<platform version="4.1">
  <actor host="1" function="scenario">
    <prop id="platform" value="a &amp; b.xml"/>
    <prop id="rule" value="conventional"/>
  </actor>
  <actor host="1" function="oscillator"><prop id="phase" value="0.25T"/></actor>
  <process host="Zoë" function="attacker" kill_time="4"><argument value="1"/></process>
</platform>
