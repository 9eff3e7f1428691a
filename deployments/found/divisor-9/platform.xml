<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<platform version="4.1">
  <zone id="network" routing="Full">
    <host id="1" speed="1Gf"/>
    <host id="2" speed="1Gf"/>
    <host id="3" speed="1Gf"/>
    <host id="4" speed="1Gf"/>
    <host id="5" speed="1Gf"/>
    <host id="6" speed="1Gf"/>
    <host id="7" speed="1Gf"/>
    <host id="8" speed="1Gf"/>
    <host id="9" speed="1Gf"/>
    <host id="10" speed="1Gf"/>
    <host id="11" speed="1Gf"/>
    <host id="12" speed="1Gf"/>
    <host id="13" speed="1Gf"/>
    <link id="1" bandwidth="1GBps" latency="0s" sharing_policy="FATPIPE"/>
    <route src="1" dst="2"><link_ctn id="1"/></route>
    <route src="1" dst="3"><link_ctn id="1"/></route>
    <route src="1" dst="4"><link_ctn id="1"/></route>
    <route src="1" dst="5"><link_ctn id="1"/></route>
    <route src="1" dst="6"><link_ctn id="1"/></route>
    <route src="1" dst="7"><link_ctn id="1"/></route>
    <route src="1" dst="8"><link_ctn id="1"/></route>
    <route src="1" dst="9"><link_ctn id="1"/></route>
    <route src="1" dst="13"><link_ctn id="1"/></route>
    <route src="2" dst="3"><link_ctn id="1"/></route>
    <route src="2" dst="4"><link_ctn id="1"/></route>
    <route src="2" dst="5"><link_ctn id="1"/></route>
    <route src="2" dst="6"><link_ctn id="1"/></route>
    <route src="2" dst="10"><link_ctn id="1"/></route>
    <route src="2" dst="11"><link_ctn id="1"/></route>
    <route src="2" dst="12"><link_ctn id="1"/></route>
    <route src="2" dst="13"><link_ctn id="1"/></route>
    <route src="3" dst="4"><link_ctn id="1"/></route>
    <route src="3" dst="5"><link_ctn id="1"/></route>
    <route src="3" dst="6"><link_ctn id="1"/></route>
    <route src="3" dst="9"><link_ctn id="1"/></route>
    <route src="3" dst="10"><link_ctn id="1"/></route>
    <route src="3" dst="11"><link_ctn id="1"/></route>
    <route src="3" dst="13"><link_ctn id="1"/></route>
    <route src="4" dst="5"><link_ctn id="1"/></route>
    <route src="4" dst="6"><link_ctn id="1"/></route>
    <route src="4" dst="7"><link_ctn id="1"/></route>
    <route src="4" dst="8"><link_ctn id="1"/></route>
    <route src="4" dst="12"><link_ctn id="1"/></route>
    <route src="4" dst="13"><link_ctn id="1"/></route>
    <route src="5" dst="6"><link_ctn id="1"/></route>
    <route src="5" dst="7"><link_ctn id="1"/></route>
    <route src="5" dst="11"><link_ctn id="1"/></route>
    <route src="5" dst="12"><link_ctn id="1"/></route>
    <route src="5" dst="13"><link_ctn id="1"/></route>
    <route src="6" dst="8"><link_ctn id="1"/></route>
    <route src="6" dst="9"><link_ctn id="1"/></route>
    <route src="6" dst="10"><link_ctn id="1"/></route>
    <route src="6" dst="13"><link_ctn id="1"/></route>
    <route src="7" dst="8"><link_ctn id="1"/></route>
    <route src="7" dst="9"><link_ctn id="1"/></route>
    <route src="7" dst="10"><link_ctn id="1"/></route>
    <route src="7" dst="11"><link_ctn id="1"/></route>
    <route src="7" dst="12"><link_ctn id="1"/></route>
    <route src="7" dst="13"><link_ctn id="1"/></route>
    <route src="8" dst="9"><link_ctn id="1"/></route>
    <route src="8" dst="10"><link_ctn id="1"/></route>
    <route src="8" dst="11"><link_ctn id="1"/></route>
    <route src="8" dst="12"><link_ctn id="1"/></route>
    <route src="8" dst="13"><link_ctn id="1"/></route>
    <route src="9" dst="10"><link_ctn id="1"/></route>
    <route src="9" dst="11"><link_ctn id="1"/></route>
    <route src="9" dst="12"><link_ctn id="1"/></route>
    <route src="9" dst="13"><link_ctn id="1"/></route>
    <route src="10" dst="11"><link_ctn id="1"/></route>
    <route src="10" dst="12"><link_ctn id="1"/></route>
    <route src="10" dst="13"><link_ctn id="1"/></route>
    <route src="11" dst="12"><link_ctn id="1"/></route>
    <route src="11" dst="13"><link_ctn id="1"/></route>
    <route src="12" dst="13"><link_ctn id="1"/></route>
  </zone>
</platform>
