<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<platform version="4.1">
  <config><prop id="network/model" value="CM02"/></config>
  <zone id="w" routing="Floyd">
    <cluster id="c" prefix="n" suffix="" radical="1-4,7" speed="1f" bw="1Bps" lat="1ms"/>
    <zone id="d" routing="Dijkstra">
      <host id="a" speed="1f" state_file="a.txt"/><host id="b" speed="1f"/><router id="r"/>
      <link id="l" bandwidth="1Bps" latency="2ms"/>
      <route src="a" dst="r"><link_ctn id="l"/></route>
      <route src="b" dst="r"><link_ctn id="l"/></route>
    </zone>
    <link id="m" bandwidth="1Bps" latency="4ms"/>
    <zoneRoute src="c" dst="d" gw_src="nc_router" gw_dst="r"><link_ctn id="m"/></zoneRoute>
  </zone>
</platform>
