<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<!-- A find of pco falsify.
     Table 1 for cutoff-local with cutoff-local.divisor=13: if d > floor(2N/3), the initial arc is under pi and there are at most 2 floor(d/13) non-colluding or floor(d/13) colluding attackers, then the arc never grows, the network synchronizes and it keeps the rule's period.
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
    <prop id="cutoff-local.divisor" value="13"/>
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
    <prop id="phase" value="0"/>
  </actor>
  <actor host="8" function="oscillator">
    <prop id="phase" value="0"/>
  </actor>
  <actor host="9" function="oscillator">
    <prop id="phase" value="0"/>
  </actor>
  <actor host="10" function="oscillator">
    <prop id="phase" value="0"/>
  </actor>
  <actor host="11" function="oscillator">
    <prop id="phase" value="0"/>
  </actor>
  <actor host="12" function="oscillator">
    <prop id="phase" value="0"/>
  </actor>
  <actor host="13" function="oscillator">
    <prop id="phase" value="0"/>
  </actor>
  <actor host="14" function="oscillator">
    <prop id="phase" value="0"/>
  </actor>
  <actor host="15" function="oscillator">
    <prop id="phase" value="0"/>
  </actor>
  <actor host="16" function="oscillator">
    <prop id="phase" value="0"/>
  </actor>
  <actor host="17" function="oscillator">
    <prop id="phase" value="0"/>
  </actor>
  <actor host="18" function="oscillator">
    <prop id="phase" value="0"/>
  </actor>
  <actor host="19" function="oscillator">
    <prop id="phase" value="0"/>
  </actor>
  <actor host="20" function="oscillator">
    <prop id="phase" value="0"/>
  </actor>
  <actor host="21" function="oscillator">
    <prop id="phase" value="0"/>
  </actor>
  <actor host="22" function="oscillator">
    <prop id="phase" value="0"/>
  </actor>
  <actor host="23" function="oscillator">
    <prop id="phase" value="0"/>
  </actor>
  <actor host="24" function="oscillator">
    <prop id="phase" value="0"/>
  </actor>
  <actor host="25" function="oscillator">
    <prop id="phase" value="0"/>
  </actor>
  <actor host="26" function="oscillator">
    <prop id="phase" value="0"/>
  </actor>
  <actor host="27" function="oscillator">
    <prop id="phase" value="0"/>
  </actor>
  <actor host="28" function="oscillator">
    <prop id="phase" value="0"/>
  </actor>
  <actor host="29" function="oscillator">
    <prop id="phase" value="0"/>
  </actor>
  <actor host="30" function="oscillator">
    <prop id="phase" value="0"/>
  </actor>
  <actor host="31" function="oscillator">
    <prop id="phase" value="0"/>
  </actor>
  <actor host="32" function="oscillator">
    <prop id="phase" value="0"/>
  </actor>
  <actor host="33" function="oscillator">
    <prop id="phase" value="0"/>
  </actor>
  <actor host="34" function="oscillator">
    <prop id="phase" value="0"/>
  </actor>
  <actor host="35" function="oscillator">
    <prop id="phase" value="0"/>
  </actor>
  <actor host="36" function="oscillator">
    <prop id="phase" value="0"/>
  </actor>
  <actor host="37" function="oscillator">
    <prop id="phase" value="0"/>
  </actor>
  <actor host="38" function="oscillator">
    <prop id="phase" value="0"/>
  </actor>
  <actor host="39" function="oscillator">
    <prop id="phase" value="0"/>
  </actor>
  <actor host="40" function="oscillator">
    <prop id="phase" value="0"/>
  </actor>
  <actor host="41" function="oscillator">
    <prop id="phase" value="0"/>
  </actor>
  <actor host="42" function="oscillator">
    <prop id="phase" value="0"/>
  </actor>
  <actor host="43" function="oscillator">
    <prop id="phase" value="0"/>
  </actor>
  <actor host="44" function="oscillator">
    <prop id="phase" value="0"/>
  </actor>
  <actor host="45" function="oscillator">
    <prop id="phase" value="0"/>
  </actor>
  <actor host="46" function="oscillator">
    <prop id="phase" value="0"/>
  </actor>
  <actor host="47" function="oscillator">
    <prop id="phase" value="0.3T"/>
  </actor>
  <actor host="48" function="oscillator">
    <prop id="phase" value="0.3T"/>
  </actor>
  <actor host="49" function="oscillator">
    <prop id="phase" value="0.3T"/>
  </actor>
  <actor host="50" function="oscillator">
    <prop id="phase" value="0.3T"/>
  </actor>
  <actor host="51" function="oscillator">
    <prop id="phase" value="0.3T"/>
  </actor>
  <actor host="52" function="oscillator">
    <prop id="phase" value="0.3T"/>
  </actor>
  <actor host="53" function="oscillator">
    <prop id="phase" value="0.3T"/>
  </actor>
  <actor host="54" function="oscillator">
    <prop id="phase" value="0.3T"/>
  </actor>
  <actor host="55" function="oscillator">
    <prop id="phase" value="0.3T"/>
  </actor>
  <actor host="56" function="oscillator">
    <prop id="phase" value="0.3T"/>
  </actor>
  <actor host="57" function="oscillator">
    <prop id="phase" value="0.3T"/>
  </actor>
  <actor host="58" function="oscillator">
    <prop id="phase" value="0.3T"/>
  </actor>
  <actor host="59" function="oscillator">
    <prop id="phase" value="0.3T"/>
  </actor>
  <actor host="60" function="oscillator">
    <prop id="phase" value="0.3T"/>
  </actor>
  <actor host="61" function="oscillator">
    <prop id="phase" value="0.3T"/>
  </actor>
  <actor host="62" function="oscillator">
    <prop id="phase" value="0.3T"/>
  </actor>
  <actor host="63" function="oscillator">
    <prop id="phase" value="0.3T"/>
  </actor>
  <actor host="64" function="oscillator">
    <prop id="phase" value="0.3T"/>
  </actor>
  <actor host="65" function="oscillator">
    <prop id="phase" value="0.3T"/>
  </actor>
  <actor host="66" function="oscillator">
    <prop id="phase" value="0.3T"/>
  </actor>
  <actor host="67" function="oscillator">
    <prop id="phase" value="0.3T"/>
  </actor>
  <actor host="68" function="oscillator">
    <prop id="phase" value="0.3T"/>
  </actor>
  <actor host="69" function="oscillator">
    <prop id="phase" value="0.3T"/>
  </actor>
  <actor host="70" function="oscillator">
    <prop id="phase" value="0.3T"/>
  </actor>
  <actor host="71" function="oscillator">
    <prop id="phase" value="0.3T"/>
  </actor>
  <actor host="72" function="oscillator">
    <prop id="phase" value="0.3T"/>
  </actor>
  <actor host="73" function="oscillator">
    <prop id="phase" value="0.3T"/>
  </actor>
  <actor host="74" function="oscillator">
    <prop id="phase" value="0.3T"/>
  </actor>
  <actor host="75" function="oscillator">
    <prop id="phase" value="0.3T"/>
  </actor>
  <actor host="76" function="oscillator">
    <prop id="phase" value="0.3T"/>
  </actor>
  <actor host="77" function="oscillator">
    <prop id="phase" value="0.3T"/>
  </actor>
  <actor host="78" function="oscillator">
    <prop id="phase" value="0.3T"/>
  </actor>
  <actor host="79" function="oscillator">
    <prop id="phase" value="0.3T"/>
  </actor>
  <actor host="80" function="oscillator">
    <prop id="phase" value="0.3T"/>
  </actor>
  <actor host="81" function="oscillator">
    <prop id="phase" value="0.3T"/>
  </actor>
  <actor host="82" function="oscillator">
    <prop id="phase" value="0.3T"/>
  </actor>
  <actor host="83" function="oscillator">
    <prop id="phase" value="0.3T"/>
  </actor>
  <actor host="84" function="oscillator">
    <prop id="phase" value="0.3T"/>
  </actor>
  <actor host="85" function="oscillator">
    <prop id="phase" value="0.3T"/>
  </actor>
  <actor host="86" function="oscillator">
    <prop id="phase" value="0.3T"/>
  </actor>
  <actor host="87" function="oscillator">
    <prop id="phase" value="0.3T"/>
  </actor>
  <actor host="88" function="oscillator">
    <prop id="phase" value="0.3T"/>
  </actor>
  <actor host="89" function="oscillator">
    <prop id="phase" value="0.3T"/>
  </actor>
  <actor host="90" function="oscillator">
    <prop id="phase" value="0.3T"/>
  </actor>
  <actor host="91" function="oscillator">
    <prop id="phase" value="0.3T"/>
  </actor>
  <actor host="92" function="oscillator">
    <prop id="phase" value="0.3T"/>
  </actor>
  <actor host="93" function="attacker"/>
  <actor host="94" function="attacker"/>
  <actor host="95" function="attacker"/>
  <actor host="96" function="attacker"/>
  <actor host="97" function="attacker"/>
</platform>
