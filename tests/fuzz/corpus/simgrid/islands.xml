<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<platform version="4.1">
  <zone id="w" routing="Full">
    <cluster id="t" prefix="t" suffix="" radical="0-3" speed="1f" bw="1Bps" lat="1ms"
             topology="FAT_TREE" topo_parameters="2;2,2;1,2;1,1"/>
    <zone id="v" routing="Vivaldi">
      <peer id="p" speed="1f" bw_in="1Bps" bw_out="1Bps" coordinates="0 0 1"/>
      <peer id="q" speed="1f" bw_in="1Bps" bw_out="1Bps" coordinates="3 4 2"/>
    </zone>
    <zone id="k" routing="Cluster">
      <cabinet id="k1" prefix="k" suffix="" radical="1-2" speed="1f" bw="1Bps" lat="1ms"/>
      <host id="h" speed="1f"/>
      <link id="l" bandwidth="1Bps" latency="2ms" sharing_policy="SPLITDUPLEX"/>
      <host_link id="h" up="l_UP" down="l_DOWN"/>
      <backbone id="bb" bandwidth="1Bps" latency="4ms"/>
    </zone>
  </zone>
</platform>
