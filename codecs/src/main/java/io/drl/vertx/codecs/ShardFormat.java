package io.drl.vertx.codecs;

import java.util.BitSet;

/** The wire form of a {@link ShardMessage}: its type, a tag, and its other fields in order. */
final class ShardFormat {

  private static final int HOSTS = 0;
  private static final int HOLDS = 1;
  private static final int KEEPS = 2;
  private static final int CLAIM = 3;
  private static final int CONFIRM = 4;
  private static final int DRAIN = 5;
  private static final int DRAINED = 6;

  private ShardFormat() {}

  static void write(WireWriter out, ShardMessage message) {
    out.text(message.type());
    if (message instanceof ShardMessage.Hosts hosts) {
      out.octet(HOSTS);
      out.flag(hosts.hosts());
    } else if (message instanceof ShardMessage.Holds holds) {
      out.octet(HOLDS);
      out.bytes(holds.shards().toByteArray());
      out.flag(holds.holds());
    } else if (message instanceof ShardMessage.Keeps keeps) {
      out.octet(KEEPS);
      out.list(keeps.keys(), out::text);
      out.flag(keeps.keeps());
    } else if (message instanceof ShardMessage.Claim claim) {
      write(out, CLAIM, claim.id(), claim.shards());
    } else if (message instanceof ShardMessage.Confirm confirm) {
      write(out, CONFIRM, confirm.id(), confirm.refused());
    } else if (message instanceof ShardMessage.Drain drain) {
      write(out, DRAIN, drain.id(), drain.shards());
    } else {
      out.octet(DRAINED);
      out.number(((ShardMessage.Drained) message).id());
    }
  }

  private static void write(WireWriter out, int tag, long id, BitSet shards) {
    out.octet(tag);
    out.number(id);
    out.bytes(shards.toByteArray());
  }

  static ShardMessage read(WireReader in) {
    String type = in.text();
    int tag = in.octet();
    return switch (tag) {
      case HOSTS -> new ShardMessage.Hosts(type, in.flag());
      case HOLDS -> new ShardMessage.Holds(type, shards(in), in.flag());
      case KEEPS -> new ShardMessage.Keeps(type, in.list(in::text), in.flag());
      case CLAIM -> new ShardMessage.Claim(type, in.count(), shards(in));
      case CONFIRM -> new ShardMessage.Confirm(type, in.count(), shards(in));
      case DRAIN -> new ShardMessage.Drain(type, in.count(), shards(in));
      case DRAINED -> new ShardMessage.Drained(type, in.count());
      default -> throw in.malformed("no message about shards has the tag " + tag);
    };
  }

  private static BitSet shards(WireReader in) {
    return BitSet.valueOf(in.bytes(ShardMessage.SHARDS / Byte.SIZE));
  }
}
