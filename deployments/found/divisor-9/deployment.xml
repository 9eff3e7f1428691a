<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<!-- A find of pco falsify.
     Table 1 for cutoff-local with cutoff-local.divisor=9: if d > floor(2N/3), the initial arc is under pi and there are at most 2 floor(d/9) non-colluding or floor(d/9) colluding attackers, then the arc never grows, the network synchronizes and it keeps the rule's period.
     The network does not synchronize: after 3000 periods its arc still reaches 1.884956 rad, and is not shrinking. -->
<platform version="4.1">
  <actor host="1" function="scenario">
    <prop id="platform" value="platform.xml"/>
    <prop id="period" value="6.283185307179586s"/>
    <prop id="periods" value="100"/>
    <prop id="seed" value="1"/>
    <prop id="run" value="0"/>
    <prop id="delay" value="0"/>
    <prop id="delay-scope" value="delivery"/>
    <prop id="loss" value="0"/>
    <prop id="warmup" value="10"/>
    <prop id="window" value="5"/>
    <prop id="judge" value="arc"/>
    <prop id="tolerance" value="1e-6"/>
    <prop id="stealthy" value="no"/>
    <prop id="rule" value="cutoff-local"/>
    <prop id="gate" value="none"/>
    <prop id="coupling" value="1"/>
    <prop id="drift" value="0"/>
    <prop id="deaf" value="0"/>
    <prop id="pulse-width" value="0"/>
    <prop id="join" value="0"/>
    <prop id="attack" value="periodic"/>
    <prop id="cutoff-local.short-window" value="0.25T"/>
    <prop id="cutoff-local.long-window" value="0.75T"/>
    <prop id="cutoff-local.divisor" value="9"/>
    <prop id="periodic.interval" value="1T"/>
    <prop id="periodic.start" value="0.3T"/>
  </actor>
  <actor host="1" function="oscillator">
    <prop id="phase" value="0"/>
  </actor>
  <actor host="2" function="oscillator">
    <prop id="phase" value="0"/>
  </actor>
  <actor host="3" function="oscillator">
    <prop id="phase" value="0"/>
  </actor>
  <actor host="4" function="oscillator">
    <prop id="phase" value="0"/>
  </actor>
  <actor host="5" function="oscillator">
    <prop id="phase" value="0"/>
  </actor>
  <actor host="6" function="oscillator">
    <prop id="phase" value="0"/>
  </actor>
  <actor host="7" function="oscillator">
    <prop id="phase" value="0.3T"/>
  </actor>
  <actor host="8" function="oscillator">
    <prop id="phase" value="0.3T"/>
  </actor>
  <actor host="9" function="oscillator">
    <prop id="phase" value="0.3T"/>
  </actor>
  <actor host="10" function="oscillator">
    <prop id="phase" value="0.3T"/>
  </actor>
  <actor host="11" function="oscillator">
    <prop id="phase" value="0.3T"/>
  </actor>
  <actor host="12" function="oscillator">
    <prop id="phase" value="0.3T"/>
  </actor>
  <actor host="13" function="attacker"/>
</platform>
