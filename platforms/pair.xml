<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<!-- The smallest platform: two hosts that hear each other after 10 ms. SimGrid asks for a speed
     and a bandwidth, but pulses have no size, so only the latency matters. -->
<platform version="4.1">
  <zone id="network" routing="Full">
    <host id="1" speed="1Gf"/>
    <host id="2" speed="1Gf"/>
    <link id="radio" bandwidth="1GBps" latency="10ms"/>
    <route src="1" dst="2"><link_ctn id="radio"/></route>
  </zone>
</platform>
