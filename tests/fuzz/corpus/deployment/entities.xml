<!DOCTYPE platform [<!ENTITY e "0.25"><!ENTITY f "&e;T"><!ATTLIST actor host CDATA #REQUIRED>]>
<platform><actor host='1' function='oscillator'><prop id='phase' value='&f;'/></actor></platform>
