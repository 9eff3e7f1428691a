<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<platform version="4.1">
  <zone id="z" routing="Full">
    <host id="a" speed="1Gf"><prop id="x" value="0.5"/><prop id="y" value="0"/></host>
    <host id="b &amp; ç" speed="1Gf"><prop id="x" value="3.5"/><prop id="y" value="4"/></host>
    <host id="c" speed="1Gf"><prop id="x" value="1"/><prop id="y" value="1"/></host>
    <link id="l" bandwidth="1MBps" latency="1.5ms"><prop id="loss" value="0.1"/></link>
    <link id="m" bandwidth="1MBps" latency="2us" sharing_policy="SPLITDUPLEX">
      <prop id="delay" value="uniform:0:1ms"/>
    </link>
    <route src="a" dst="b &amp; ç"><link_ctn id="l"/><link_ctn id="m" direction="UP"/></route>
    <route src="c" dst="a" symmetrical="NO"><link_ctn id="l"/></route>
  </zone>
</platform>
