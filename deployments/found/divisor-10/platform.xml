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
    <host id="14" speed="1Gf"/>
    <host id="15" speed="1Gf"/>
    <host id="16" speed="1Gf"/>
    <host id="17" speed="1Gf"/>
    <host id="18" speed="1Gf"/>
    <host id="19" speed="1Gf"/>
    <host id="20" speed="1Gf"/>
    <host id="21" speed="1Gf"/>
    <host id="22" speed="1Gf"/>
    <host id="23" speed="1Gf"/>
    <host id="24" speed="1Gf"/>
    <host id="25" speed="1Gf"/>
    <host id="26" speed="1Gf"/>
    <host id="27" speed="1Gf"/>
    <host id="28" speed="1Gf"/>
    <link id="1" bandwidth="1GBps" latency="0s" sharing_policy="FATPIPE"/>
    <route src="1" dst="2"><link_ctn id="1"/></route>
    <route src="1" dst="3"><link_ctn id="1"/></route>
    <route src="1" dst="4"><link_ctn id="1"/></route>
    <route src="1" dst="5"><link_ctn id="1"/></route>
    <route src="1" dst="6"><link_ctn id="1"/></route>
    <route src="1" dst="7"><link_ctn id="1"/></route>
    <route src="1" dst="8"><link_ctn id="1"/></route>
    <route src="1" dst="9"><link_ctn id="1"/></route>
    <route src="1" dst="10"><link_ctn id="1"/></route>
    <route src="1" dst="11"><link_ctn id="1"/></route>
    <route src="1" dst="12"><link_ctn id="1"/></route>
    <route src="1" dst="13"><link_ctn id="1"/></route>
    <route src="1" dst="19"><link_ctn id="1"/></route>
    <route src="1" dst="20"><link_ctn id="1"/></route>
    <route src="1" dst="21"><link_ctn id="1"/></route>
    <route src="1" dst="22"><link_ctn id="1"/></route>
    <route src="1" dst="23"><link_ctn id="1"/></route>
    <route src="1" dst="24"><link_ctn id="1"/></route>
    <route src="1" dst="27"><link_ctn id="1"/></route>
    <route src="1" dst="28"><link_ctn id="1"/></route>
    <route src="2" dst="3"><link_ctn id="1"/></route>
    <route src="2" dst="4"><link_ctn id="1"/></route>
    <route src="2" dst="5"><link_ctn id="1"/></route>
    <route src="2" dst="6"><link_ctn id="1"/></route>
    <route src="2" dst="7"><link_ctn id="1"/></route>
    <route src="2" dst="8"><link_ctn id="1"/></route>
    <route src="2" dst="9"><link_ctn id="1"/></route>
    <route src="2" dst="10"><link_ctn id="1"/></route>
    <route src="2" dst="11"><link_ctn id="1"/></route>
    <route src="2" dst="12"><link_ctn id="1"/></route>
    <route src="2" dst="13"><link_ctn id="1"/></route>
    <route src="2" dst="14"><link_ctn id="1"/></route>
    <route src="2" dst="15"><link_ctn id="1"/></route>
    <route src="2" dst="16"><link_ctn id="1"/></route>
    <route src="2" dst="17"><link_ctn id="1"/></route>
    <route src="2" dst="18"><link_ctn id="1"/></route>
    <route src="2" dst="25"><link_ctn id="1"/></route>
    <route src="2" dst="27"><link_ctn id="1"/></route>
    <route src="2" dst="28"><link_ctn id="1"/></route>
    <route src="3" dst="4"><link_ctn id="1"/></route>
    <route src="3" dst="5"><link_ctn id="1"/></route>
    <route src="3" dst="6"><link_ctn id="1"/></route>
    <route src="3" dst="7"><link_ctn id="1"/></route>
    <route src="3" dst="8"><link_ctn id="1"/></route>
    <route src="3" dst="9"><link_ctn id="1"/></route>
    <route src="3" dst="10"><link_ctn id="1"/></route>
    <route src="3" dst="11"><link_ctn id="1"/></route>
    <route src="3" dst="12"><link_ctn id="1"/></route>
    <route src="3" dst="13"><link_ctn id="1"/></route>
    <route src="3" dst="14"><link_ctn id="1"/></route>
    <route src="3" dst="15"><link_ctn id="1"/></route>
    <route src="3" dst="16"><link_ctn id="1"/></route>
    <route src="3" dst="17"><link_ctn id="1"/></route>
    <route src="3" dst="18"><link_ctn id="1"/></route>
    <route src="3" dst="26"><link_ctn id="1"/></route>
    <route src="3" dst="27"><link_ctn id="1"/></route>
    <route src="3" dst="28"><link_ctn id="1"/></route>
    <route src="4" dst="5"><link_ctn id="1"/></route>
    <route src="4" dst="6"><link_ctn id="1"/></route>
    <route src="4" dst="7"><link_ctn id="1"/></route>
    <route src="4" dst="8"><link_ctn id="1"/></route>
    <route src="4" dst="9"><link_ctn id="1"/></route>
    <route src="4" dst="10"><link_ctn id="1"/></route>
    <route src="4" dst="11"><link_ctn id="1"/></route>
    <route src="4" dst="12"><link_ctn id="1"/></route>
    <route src="4" dst="13"><link_ctn id="1"/></route>
    <route src="4" dst="19"><link_ctn id="1"/></route>
    <route src="4" dst="20"><link_ctn id="1"/></route>
    <route src="4" dst="21"><link_ctn id="1"/></route>
    <route src="4" dst="22"><link_ctn id="1"/></route>
    <route src="4" dst="23"><link_ctn id="1"/></route>
    <route src="4" dst="24"><link_ctn id="1"/></route>
    <route src="4" dst="27"><link_ctn id="1"/></route>
    <route src="4" dst="28"><link_ctn id="1"/></route>
    <route src="5" dst="6"><link_ctn id="1"/></route>
    <route src="5" dst="7"><link_ctn id="1"/></route>
    <route src="5" dst="8"><link_ctn id="1"/></route>
    <route src="5" dst="9"><link_ctn id="1"/></route>
    <route src="5" dst="10"><link_ctn id="1"/></route>
    <route src="5" dst="11"><link_ctn id="1"/></route>
    <route src="5" dst="12"><link_ctn id="1"/></route>
    <route src="5" dst="13"><link_ctn id="1"/></route>
    <route src="5" dst="14"><link_ctn id="1"/></route>
    <route src="5" dst="15"><link_ctn id="1"/></route>
    <route src="5" dst="16"><link_ctn id="1"/></route>
    <route src="5" dst="17"><link_ctn id="1"/></route>
    <route src="5" dst="25"><link_ctn id="1"/></route>
    <route src="5" dst="26"><link_ctn id="1"/></route>
    <route src="5" dst="27"><link_ctn id="1"/></route>
    <route src="5" dst="28"><link_ctn id="1"/></route>
    <route src="6" dst="7"><link_ctn id="1"/></route>
    <route src="6" dst="8"><link_ctn id="1"/></route>
    <route src="6" dst="9"><link_ctn id="1"/></route>
    <route src="6" dst="10"><link_ctn id="1"/></route>
    <route src="6" dst="11"><link_ctn id="1"/></route>
    <route src="6" dst="12"><link_ctn id="1"/></route>
    <route src="6" dst="13"><link_ctn id="1"/></route>
    <route src="6" dst="20"><link_ctn id="1"/></route>
    <route src="6" dst="21"><link_ctn id="1"/></route>
    <route src="6" dst="22"><link_ctn id="1"/></route>
    <route src="6" dst="23"><link_ctn id="1"/></route>
    <route src="6" dst="24"><link_ctn id="1"/></route>
    <route src="6" dst="25"><link_ctn id="1"/></route>
    <route src="6" dst="27"><link_ctn id="1"/></route>
    <route src="6" dst="28"><link_ctn id="1"/></route>
    <route src="7" dst="8"><link_ctn id="1"/></route>
    <route src="7" dst="9"><link_ctn id="1"/></route>
    <route src="7" dst="10"><link_ctn id="1"/></route>
    <route src="7" dst="11"><link_ctn id="1"/></route>
    <route src="7" dst="12"><link_ctn id="1"/></route>
    <route src="7" dst="13"><link_ctn id="1"/></route>
    <route src="7" dst="14"><link_ctn id="1"/></route>
    <route src="7" dst="15"><link_ctn id="1"/></route>
    <route src="7" dst="16"><link_ctn id="1"/></route>
    <route src="7" dst="18"><link_ctn id="1"/></route>
    <route src="7" dst="19"><link_ctn id="1"/></route>
    <route src="7" dst="26"><link_ctn id="1"/></route>
    <route src="7" dst="27"><link_ctn id="1"/></route>
    <route src="7" dst="28"><link_ctn id="1"/></route>
    <route src="8" dst="9"><link_ctn id="1"/></route>
    <route src="8" dst="10"><link_ctn id="1"/></route>
    <route src="8" dst="11"><link_ctn id="1"/></route>
    <route src="8" dst="12"><link_ctn id="1"/></route>
    <route src="8" dst="13"><link_ctn id="1"/></route>
    <route src="8" dst="17"><link_ctn id="1"/></route>
    <route src="8" dst="18"><link_ctn id="1"/></route>
    <route src="8" dst="19"><link_ctn id="1"/></route>
    <route src="8" dst="20"><link_ctn id="1"/></route>
    <route src="8" dst="21"><link_ctn id="1"/></route>
    <route src="8" dst="22"><link_ctn id="1"/></route>
    <route src="8" dst="27"><link_ctn id="1"/></route>
    <route src="8" dst="28"><link_ctn id="1"/></route>
    <route src="9" dst="10"><link_ctn id="1"/></route>
    <route src="9" dst="11"><link_ctn id="1"/></route>
    <route src="9" dst="12"><link_ctn id="1"/></route>
    <route src="9" dst="13"><link_ctn id="1"/></route>
    <route src="9" dst="17"><link_ctn id="1"/></route>
    <route src="9" dst="18"><link_ctn id="1"/></route>
    <route src="9" dst="23"><link_ctn id="1"/></route>
    <route src="9" dst="24"><link_ctn id="1"/></route>
    <route src="9" dst="25"><link_ctn id="1"/></route>
    <route src="9" dst="26"><link_ctn id="1"/></route>
    <route src="9" dst="27"><link_ctn id="1"/></route>
    <route src="9" dst="28"><link_ctn id="1"/></route>
    <route src="10" dst="11"><link_ctn id="1"/></route>
    <route src="10" dst="12"><link_ctn id="1"/></route>
    <route src="10" dst="13"><link_ctn id="1"/></route>
    <route src="10" dst="14"><link_ctn id="1"/></route>
    <route src="10" dst="15"><link_ctn id="1"/></route>
    <route src="10" dst="16"><link_ctn id="1"/></route>
    <route src="10" dst="19"><link_ctn id="1"/></route>
    <route src="10" dst="20"><link_ctn id="1"/></route>
    <route src="10" dst="21"><link_ctn id="1"/></route>
    <route src="10" dst="27"><link_ctn id="1"/></route>
    <route src="10" dst="28"><link_ctn id="1"/></route>
    <route src="11" dst="12"><link_ctn id="1"/></route>
    <route src="11" dst="13"><link_ctn id="1"/></route>
    <route src="11" dst="20"><link_ctn id="1"/></route>
    <route src="11" dst="22"><link_ctn id="1"/></route>
    <route src="11" dst="23"><link_ctn id="1"/></route>
    <route src="11" dst="24"><link_ctn id="1"/></route>
    <route src="11" dst="25"><link_ctn id="1"/></route>
    <route src="11" dst="26"><link_ctn id="1"/></route>
    <route src="11" dst="27"><link_ctn id="1"/></route>
    <route src="11" dst="28"><link_ctn id="1"/></route>
    <route src="12" dst="13"><link_ctn id="1"/></route>
    <route src="12" dst="14"><link_ctn id="1"/></route>
    <route src="12" dst="15"><link_ctn id="1"/></route>
    <route src="12" dst="16"><link_ctn id="1"/></route>
    <route src="12" dst="17"><link_ctn id="1"/></route>
    <route src="12" dst="18"><link_ctn id="1"/></route>
    <route src="12" dst="19"><link_ctn id="1"/></route>
    <route src="12" dst="27"><link_ctn id="1"/></route>
    <route src="12" dst="28"><link_ctn id="1"/></route>
    <route src="13" dst="21"><link_ctn id="1"/></route>
    <route src="13" dst="22"><link_ctn id="1"/></route>
    <route src="13" dst="23"><link_ctn id="1"/></route>
    <route src="13" dst="24"><link_ctn id="1"/></route>
    <route src="13" dst="25"><link_ctn id="1"/></route>
    <route src="13" dst="26"><link_ctn id="1"/></route>
    <route src="13" dst="27"><link_ctn id="1"/></route>
    <route src="13" dst="28"><link_ctn id="1"/></route>
    <route src="14" dst="15"><link_ctn id="1"/></route>
    <route src="14" dst="16"><link_ctn id="1"/></route>
    <route src="14" dst="17"><link_ctn id="1"/></route>
    <route src="14" dst="18"><link_ctn id="1"/></route>
    <route src="14" dst="19"><link_ctn id="1"/></route>
    <route src="14" dst="20"><link_ctn id="1"/></route>
    <route src="14" dst="21"><link_ctn id="1"/></route>
    <route src="14" dst="22"><link_ctn id="1"/></route>
    <route src="14" dst="23"><link_ctn id="1"/></route>
    <route src="14" dst="24"><link_ctn id="1"/></route>
    <route src="14" dst="25"><link_ctn id="1"/></route>
    <route src="14" dst="26"><link_ctn id="1"/></route>
    <route src="14" dst="27"><link_ctn id="1"/></route>
    <route src="14" dst="28"><link_ctn id="1"/></route>
    <route src="15" dst="16"><link_ctn id="1"/></route>
    <route src="15" dst="17"><link_ctn id="1"/></route>
    <route src="15" dst="18"><link_ctn id="1"/></route>
    <route src="15" dst="19"><link_ctn id="1"/></route>
    <route src="15" dst="20"><link_ctn id="1"/></route>
    <route src="15" dst="21"><link_ctn id="1"/></route>
    <route src="15" dst="22"><link_ctn id="1"/></route>
    <route src="15" dst="23"><link_ctn id="1"/></route>
    <route src="15" dst="24"><link_ctn id="1"/></route>
    <route src="15" dst="25"><link_ctn id="1"/></route>
    <route src="15" dst="26"><link_ctn id="1"/></route>
    <route src="15" dst="27"><link_ctn id="1"/></route>
    <route src="15" dst="28"><link_ctn id="1"/></route>
    <route src="16" dst="17"><link_ctn id="1"/></route>
    <route src="16" dst="18"><link_ctn id="1"/></route>
    <route src="16" dst="19"><link_ctn id="1"/></route>
    <route src="16" dst="20"><link_ctn id="1"/></route>
    <route src="16" dst="21"><link_ctn id="1"/></route>
    <route src="16" dst="22"><link_ctn id="1"/></route>
    <route src="16" dst="23"><link_ctn id="1"/></route>
    <route src="16" dst="24"><link_ctn id="1"/></route>
    <route src="16" dst="25"><link_ctn id="1"/></route>
    <route src="16" dst="26"><link_ctn id="1"/></route>
    <route src="16" dst="27"><link_ctn id="1"/></route>
    <route src="16" dst="28"><link_ctn id="1"/></route>
    <route src="17" dst="18"><link_ctn id="1"/></route>
    <route src="17" dst="19"><link_ctn id="1"/></route>
    <route src="17" dst="20"><link_ctn id="1"/></route>
    <route src="17" dst="21"><link_ctn id="1"/></route>
    <route src="17" dst="22"><link_ctn id="1"/></route>
    <route src="17" dst="23"><link_ctn id="1"/></route>
    <route src="17" dst="24"><link_ctn id="1"/></route>
    <route src="17" dst="25"><link_ctn id="1"/></route>
    <route src="17" dst="26"><link_ctn id="1"/></route>
    <route src="17" dst="27"><link_ctn id="1"/></route>
    <route src="17" dst="28"><link_ctn id="1"/></route>
    <route src="18" dst="19"><link_ctn id="1"/></route>
    <route src="18" dst="20"><link_ctn id="1"/></route>
    <route src="18" dst="21"><link_ctn id="1"/></route>
    <route src="18" dst="22"><link_ctn id="1"/></route>
    <route src="18" dst="23"><link_ctn id="1"/></route>
    <route src="18" dst="24"><link_ctn id="1"/></route>
    <route src="18" dst="25"><link_ctn id="1"/></route>
    <route src="18" dst="26"><link_ctn id="1"/></route>
    <route src="18" dst="27"><link_ctn id="1"/></route>
    <route src="18" dst="28"><link_ctn id="1"/></route>
    <route src="19" dst="20"><link_ctn id="1"/></route>
    <route src="19" dst="21"><link_ctn id="1"/></route>
    <route src="19" dst="22"><link_ctn id="1"/></route>
    <route src="19" dst="23"><link_ctn id="1"/></route>
    <route src="19" dst="24"><link_ctn id="1"/></route>
    <route src="19" dst="25"><link_ctn id="1"/></route>
    <route src="19" dst="26"><link_ctn id="1"/></route>
    <route src="19" dst="27"><link_ctn id="1"/></route>
    <route src="19" dst="28"><link_ctn id="1"/></route>
    <route src="20" dst="21"><link_ctn id="1"/></route>
    <route src="20" dst="22"><link_ctn id="1"/></route>
    <route src="20" dst="23"><link_ctn id="1"/></route>
    <route src="20" dst="24"><link_ctn id="1"/></route>
    <route src="20" dst="25"><link_ctn id="1"/></route>
    <route src="20" dst="26"><link_ctn id="1"/></route>
    <route src="20" dst="27"><link_ctn id="1"/></route>
    <route src="20" dst="28"><link_ctn id="1"/></route>
    <route src="21" dst="22"><link_ctn id="1"/></route>
    <route src="21" dst="23"><link_ctn id="1"/></route>
    <route src="21" dst="24"><link_ctn id="1"/></route>
    <route src="21" dst="25"><link_ctn id="1"/></route>
    <route src="21" dst="26"><link_ctn id="1"/></route>
    <route src="21" dst="27"><link_ctn id="1"/></route>
    <route src="21" dst="28"><link_ctn id="1"/></route>
    <route src="22" dst="23"><link_ctn id="1"/></route>
    <route src="22" dst="24"><link_ctn id="1"/></route>
    <route src="22" dst="25"><link_ctn id="1"/></route>
    <route src="22" dst="26"><link_ctn id="1"/></route>
    <route src="22" dst="27"><link_ctn id="1"/></route>
    <route src="22" dst="28"><link_ctn id="1"/></route>
    <route src="23" dst="24"><link_ctn id="1"/></route>
    <route src="23" dst="25"><link_ctn id="1"/></route>
    <route src="23" dst="26"><link_ctn id="1"/></route>
    <route src="23" dst="27"><link_ctn id="1"/></route>
    <route src="23" dst="28"><link_ctn id="1"/></route>
    <route src="24" dst="25"><link_ctn id="1"/></route>
    <route src="24" dst="26"><link_ctn id="1"/></route>
    <route src="24" dst="27"><link_ctn id="1"/></route>
    <route src="24" dst="28"><link_ctn id="1"/></route>
    <route src="25" dst="26"><link_ctn id="1"/></route>
    <route src="25" dst="27"><link_ctn id="1"/></route>
    <route src="25" dst="28"><link_ctn id="1"/></route>
    <route src="26" dst="27"><link_ctn id="1"/></route>
    <route src="26" dst="28"><link_ctn id="1"/></route>
  </zone>
</platform>
