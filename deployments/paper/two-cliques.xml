<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<!-- A counter-example to the guarantee of Mechanism 2. Two cliques of 13 nodes have d = 18, above
     2N/3, and start 2 rad apart. With no attacker, the arc stays at 2 rad for ever: each clique
     ignores all six pulses that a node hears from the other. The rules cutoff and conventional both
     synchronize here. -->
<platform version="4.1">
  <actor host="1" function="scenario">
    <prop id="platform" value="../../platforms/two-cliques.xml"/>
    <prop id="rule" value="cutoff-local"/>
    <prop id="coupling" value="0.1"/>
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
  <actor host="14" function="oscillator"><prop id="phase" value="2"/></actor>
  <actor host="15" function="oscillator"><prop id="phase" value="2"/></actor>
  <actor host="16" function="oscillator"><prop id="phase" value="2"/></actor>
  <actor host="17" function="oscillator"><prop id="phase" value="2"/></actor>
  <actor host="18" function="oscillator"><prop id="phase" value="2"/></actor>
  <actor host="19" function="oscillator"><prop id="phase" value="2"/></actor>
  <actor host="20" function="oscillator"><prop id="phase" value="2"/></actor>
  <actor host="21" function="oscillator"><prop id="phase" value="2"/></actor>
  <actor host="22" function="oscillator"><prop id="phase" value="2"/></actor>
  <actor host="23" function="oscillator"><prop id="phase" value="2"/></actor>
  <actor host="24" function="oscillator"><prop id="phase" value="2"/></actor>
  <actor host="25" function="oscillator"><prop id="phase" value="2"/></actor>
  <actor host="26" function="oscillator"><prop id="phase" value="2"/></actor>
</platform>
