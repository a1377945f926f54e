<config xmlns="urn:org:jgroups">
  <!-- This transport opens no socket. -->
  <SHARED_LOOPBACK bind_addr="127.0.0.1" diag.enabled="false"/>
  <SHARED_LOOPBACK_PING/>
  <pbcast.NAKACK2 use_mcast_xmit="false"/>
  <UNICAST3/>
  <pbcast.STABLE/>
  <pbcast.GMS print_local_addr="false" join_timeout="500"/>
  <FRAG4/>
</config>
