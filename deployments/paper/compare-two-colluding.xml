<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<!-- The paper's comparison of rules under two attackers that collude. The network synchronizes
     under cutoff, and not under conventional. Against cutoff these attackers often find no opening,
     so this file picks a run in which they do send. -->
<platform version="4.1">
  <actor host="1" function="scenario">
    <prop id="platform" value="../../platforms/paper.xml"/>
    <prop id="rule" value="cutoff"/>
    <prop id="coupling" value="0.3"/>
    <prop id="attack" value="colluding"/>
    <prop id="run" value="13"/>
  </actor>
  <actor host="1" function="attacker"/>
  <actor host="2" function="oscillator"/>
  <actor host="3" function="oscillator"/>
  <actor host="4" function="oscillator"/>
  <actor host="5" function="oscillator"/>
  <actor host="6" function="attacker"/>
  <actor host="7" function="oscillator"/>
  <actor host="8" function="oscillator"/>
  <actor host="9" function="oscillator"/>
  <actor host="10" function="oscillator"/>
  <actor host="11" function="oscillator"/>
  <actor host="12" function="oscillator"/>
  <actor host="13" function="oscillator"/>
  <actor host="14" function="oscillator"/>
  <actor host="15" function="oscillator"/>
  <actor host="16" function="oscillator"/>
  <actor host="17" function="oscillator"/>
  <actor host="18" function="oscillator"/>
  <actor host="19" function="oscillator"/>
  <actor host="20" function="oscillator"/>
  <actor host="21" function="oscillator"/>
  <actor host="22" function="oscillator"/>
  <actor host="23" function="oscillator"/>
  <actor host="24" function="oscillator"/>
  <actor host="25" function="oscillator"/>
  <actor host="26" function="oscillator"/>
  <actor host="27" function="oscillator"/>
  <actor host="28" function="oscillator"/>
  <actor host="29" function="oscillator"/>
  <actor host="30" function="oscillator"/>
</platform>
