<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<!-- The divisor 12 does not mend Mechanism 2 under attack. Hosts 1 to 25 and 26 to 50 are cliques,
     each host has 9 neighbours in the other clique, and 51 to 53 neighbour everyone. So N = 53,
     d = 36 > floor(2N/3), and floor(d/12) = 3 stealthy attackers are allowed. One pulse a period
     from each keeps the cliques 0.3T apart for ever. docs/search.md has the count. -->
<platform version="4.1">
  <actor host="1" function="scenario">
    <prop id="platform" value="platform.xml"/>
    <prop id="rule" value="cutoff-local"/>
    <prop id="cutoff-local.divisor" value="12"/>
    <prop id="attack" value="periodic"/>
    <prop id="periodic.interval" value="1T"/>
    <prop id="periodic.start" value="0.35T"/>
  </actor>
  <actor host="1" function="oscillator"><prop id="phase" value="0"/></actor>
  <actor host="2" function="oscillator"><prop id="phase" value="0"/></actor>
  <actor host="3" function="oscillator"><prop id="phase" value="0"/></actor>
  <actor host="4" function="oscillator"><prop id="phase" value="0"/></actor>
  <actor host="5" function="oscillator"><prop id="phase" value="0"/></actor>
  <actor host="6" function="oscillator"><prop id="phase" value="0"/></actor>
  <actor host="7" function="oscillator"><prop id="phase" value="0"/></actor>
  <actor host="8" function="oscillator"><prop id="phase" value="0"/></actor>
  <actor host="9" function="oscillator"><prop id="phase" value="0"/></actor>
  <actor host="10" function="oscillator"><prop id="phase" value="0"/></actor>
  <actor host="11" function="oscillator"><prop id="phase" value="0"/></actor>
  <actor host="12" function="oscillator"><prop id="phase" value="0"/></actor>
  <actor host="13" function="oscillator"><prop id="phase" value="0"/></actor>
  <actor host="14" function="oscillator"><prop id="phase" value="0"/></actor>
  <actor host="15" function="oscillator"><prop id="phase" value="0"/></actor>
  <actor host="16" function="oscillator"><prop id="phase" value="0"/></actor>
  <actor host="17" function="oscillator"><prop id="phase" value="0"/></actor>
  <actor host="18" function="oscillator"><prop id="phase" value="0"/></actor>
  <actor host="19" function="oscillator"><prop id="phase" value="0"/></actor>
  <actor host="20" function="oscillator"><prop id="phase" value="0"/></actor>
  <actor host="21" function="oscillator"><prop id="phase" value="0"/></actor>
  <actor host="22" function="oscillator"><prop id="phase" value="0"/></actor>
  <actor host="23" function="oscillator"><prop id="phase" value="0"/></actor>
  <actor host="24" function="oscillator"><prop id="phase" value="0"/></actor>
  <actor host="25" function="oscillator"><prop id="phase" value="0"/></actor>
  <actor host="26" function="oscillator"><prop id="phase" value="0.3T"/></actor>
  <actor host="27" function="oscillator"><prop id="phase" value="0.3T"/></actor>
  <actor host="28" function="oscillator"><prop id="phase" value="0.3T"/></actor>
  <actor host="29" function="oscillator"><prop id="phase" value="0.3T"/></actor>
  <actor host="30" function="oscillator"><prop id="phase" value="0.3T"/></actor>
  <actor host="31" function="oscillator"><prop id="phase" value="0.3T"/></actor>
  <actor host="32" function="oscillator"><prop id="phase" value="0.3T"/></actor>
  <actor host="33" function="oscillator"><prop id="phase" value="0.3T"/></actor>
  <actor host="34" function="oscillator"><prop id="phase" value="0.3T"/></actor>
  <actor host="35" function="oscillator"><prop id="phase" value="0.3T"/></actor>
  <actor host="36" function="oscillator"><prop id="phase" value="0.3T"/></actor>
  <actor host="37" function="oscillator"><prop id="phase" value="0.3T"/></actor>
  <actor host="38" function="oscillator"><prop id="phase" value="0.3T"/></actor>
  <actor host="39" function="oscillator"><prop id="phase" value="0.3T"/></actor>
  <actor host="40" function="oscillator"><prop id="phase" value="0.3T"/></actor>
  <actor host="41" function="oscillator"><prop id="phase" value="0.3T"/></actor>
  <actor host="42" function="oscillator"><prop id="phase" value="0.3T"/></actor>
  <actor host="43" function="oscillator"><prop id="phase" value="0.3T"/></actor>
  <actor host="44" function="oscillator"><prop id="phase" value="0.3T"/></actor>
  <actor host="45" function="oscillator"><prop id="phase" value="0.3T"/></actor>
  <actor host="46" function="oscillator"><prop id="phase" value="0.3T"/></actor>
  <actor host="47" function="oscillator"><prop id="phase" value="0.3T"/></actor>
  <actor host="48" function="oscillator"><prop id="phase" value="0.3T"/></actor>
  <actor host="49" function="oscillator"><prop id="phase" value="0.3T"/></actor>
  <actor host="50" function="oscillator"><prop id="phase" value="0.3T"/></actor>
  <actor host="51" function="attacker"/>
  <actor host="52" function="attacker"/>
  <actor host="53" function="attacker"/>
</platform>
