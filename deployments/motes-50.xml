<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<!-- 50 IEEE 802.15.4 motes in one radio range, two of which attack. They fire within 200 us of each
     other. See docs/radio.md. -->
<platform version="4.1">
  <actor host="1" function="scenario">
    <prop id="platform" value="../platforms/motes-50.xml"/>
    <prop id="period" value="1s"/>
    <prop id="preset" value="802.15.4"/>
    <prop id="drift" value="uniform:-40:40"/>
    <prop id="loss" value="0.05"/>
    <prop id="stagger" value="60ms"/>
    <prop id="carrier-sense" value="yes"/>
    <prop id="compensation" value="auto"/>
    <prop id="listen" value="62ms"/>
    <prop id="judge" value="spread"/>
    <prop id="tolerance" value="200us"/>
    <prop id="rule" value="midpoint"/>
    <prop id="midpoint.f" value="6"/>
    <prop id="rate-gain" value="0.2"/>
    <prop id="attackers" value="4,7"/>
    <prop id="stealthy" value="yes"/>
    <prop id="attack" value="random"/>
    <prop id="random.gap" value="uniform:0.501T:0.5897T"/>
    <prop id="claimed-lateness" value="0.03328T"/>
  </actor>
</platform>
