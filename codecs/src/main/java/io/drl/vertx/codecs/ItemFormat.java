package io.drl.vertx.codecs;

import java.util.List;

/** The wire form of a link's items: a tag, then the fields in the order of the record. */
final class ItemFormat {
  /** An App along the refob that the frame named last, with no carried refobs. */
  private static final int NEXT_APP = 0;

  private static final int APP = 1;
  private static final int INFO = 2;
  private static final int RELEASE = 3;
  private static final int ADOPT = 4;
  private static final int WATCH = 5;
  private static final int STOPPED = 6;

  /** From format 2: an App whose payload has a trailer or a sender. */
  private static final int APP_WITH_TRAILER = 7;

  /** From format 3: an App for a key. */
  private static final int APP_FOR_KEY = 8;

  private static final int HELLO = 16;
  private static final int INTRODUCTION = 17;
  private static final int FENCE = 18;
  private static final int MARKER = 19;
  private static final int NEWS = 20;

  // From format 2.
  private static final int CREDIT = 21;
  private static final int ALIAS = 22;

  // From format 3.
  private static final int TRIAL = 23;
  private static final int SHARDS = 24;

  /** An offer travels as the stop of this actor, which no node has and so none watches. */
  private static final Address OFFER = new Address(1, 0);

  /** A cause's place here is its number on the wire. */
  private static final List<LossCause> CAUSES =
      List.of(
          LossCause.CRASHED,
          LossCause.DECLARED,
          LossCause.CLOSED,
          LossCause.RESTARTED,
          LossCause.SPLIT);

  private ItemFormat() {}

  static void write(WireWriter out, Item item, int format) {
    if (item instanceof Item.Mail mail) {
      write(out, mail.envelope(), format);
    } else if (item instanceof Item.Offer offer) {
      out.octet(STOPPED);
      out.address(new Address(offer.format(), offer.heartbeatInterval()));
      out.address(OFFER);
      out.text("");
    } else if (item instanceof Item.Credit credit) {
      out.octet(CREDIT);
      out.number(credit.target());
      out.number(credit.bytes());
    } else if (item instanceof Item.Alias alias) {
      out.octet(ALIAS);
      out.node(alias.node());
      out.text(alias.name());
    } else if (item instanceof Item.Trial trial) {
      out.octet(TRIAL);
      TrialFormat.write(out, trial.message());
    } else if (item instanceof Item.Shards shards) {
      out.octet(SHARDS);
      ShardFormat.write(out, shards.message());
    } else if (item instanceof Item.Hello hello) {
      out.octet(HELLO);
      out.text(hello.name());
    } else if (item instanceof Item.Introduction introduction) {
      out.octet(INTRODUCTION);
      out.node(introduction.node());
      out.text(introduction.nodeId());
    } else if (item instanceof Item.Fence fence) {
      out.octet(FENCE);
      out.nodes(fence.nodes());
      out.number(CAUSES.indexOf(fence.cause()));
    } else if (item instanceof Item.Marker marker) {
      out.octet(MARKER);
      out.number(marker.fencedCount());
    } else {
      out.octet(NEWS);
      GossipFormat.write(out, ((Item.News) item).gossip());
    }
  }

  static Item read(WireReader in, int format) {
    int tag = in.octet();
    if (format > 1 && tag == CREDIT) {
      return new Item.Credit(in.count(), in.count());
    } else if (format > 1 && tag == ALIAS) {
      return new Item.Alias(in.node(), in.text());
    } else if (format >= TrialMessage.FIRST_FORMAT && tag == TRIAL) {
      return new Item.Trial(TrialFormat.read(in));
    } else if (format >= ShardMessage.FIRST_FORMAT && tag == SHARDS) {
      return new Item.Shards(ShardFormat.read(in));
    } else if (format >= ShardMessage.FIRST_FORMAT && tag == APP_FOR_KEY) {
      return new Item.Mail(readForKey(in));
    }
    return switch (tag) {
      case HELLO -> new Item.Hello(in.text());
      case INTRODUCTION -> new Item.Introduction(in.node(), in.text());
      case FENCE -> new Item.Fence(in.nodes(), CAUSES.get(in.upTo(CAUSES.size() - 1, "a cause")));
      case MARKER -> new Item.Marker(in.upTo(Integer.MAX_VALUE, "a marker"));
      case NEWS -> new Item.News(GossipFormat.read(in));
      case STOPPED -> readStopped(in);
      default -> new Item.Mail(readEnvelope(in, tag, format));
    };
  }

  private static Item readStopped(WireReader in) {
    Envelope.Stopped stopped = new Envelope.Stopped(in.address(), in.address(), in.text());
    if (!stopped.actor().equals(OFFER)) {
      return new Item.Mail(stopped);
    }
    Address numbers = stopped.target();
    if (numbers.node() < 2 || numbers.node() > Byte.MAX_VALUE || numbers.serial() < 1) {
      throw in.malformed("an offer has no valid format or heartbeat interval");
    }
    return new Item.Offer((int) numbers.node(), numbers.serial());
  }

  private static void write(WireWriter out, Envelope envelope, int format) {
    if (envelope instanceof Envelope.App app) {
      Payload payload = (Payload) app.payload();
      if (payload.header().isPresent()) {
        writeForKey(out, app, payload, payload.header().get());
        return;
      }
      boolean trailed = format > 1 && (payload.trailer().length > 0 || payload.sender() != 0);
      if (!trailed && app.carried().isEmpty() && out.repeats(app.via())) {
        out.octet(NEXT_APP);
      } else {
        out.octet(trailed ? APP_WITH_TRAILER : APP);
        out.refob(app.via());
        out.list(app.carried(), out::refob);
      }
      out.bytes(payload.bytes());
      if (trailed) {
        out.trailer(payload.trailer());
        out.number(payload.sender());
      }
    } else if (envelope instanceof Envelope.Info info) {
      out.octet(INFO);
      out.refob(info.via());
      out.list(info.created(), out::refob);
    } else if (envelope instanceof Envelope.Release release) {
      out.octet(RELEASE);
      out.refob(release.refob());
      out.number(release.sent());
      out.list(release.created(), out::refob);
    } else if (envelope instanceof Envelope.Adopt adopt) {
      out.octet(ADOPT);
      out.refob(adopt.refob());
    } else if (envelope instanceof Envelope.Watch watch) {
      out.octet(WATCH);
      out.address(watch.target());
      out.address(watch.watcher());
    } else {
      Envelope.Stopped stopped = (Envelope.Stopped) envelope;
      out.octet(STOPPED);
      out.address(stopped.target());
      out.address(stopped.actor());
      out.text(stopped.cause());
    }
  }

  private static Envelope readEnvelope(WireReader in, int tag, int format) {
    if (tag == APP_WITH_TRAILER && format > 1) {
      return new Envelope.App(
          in.refob(),
          in.list(in::refob),
          new Payload(in.bytes(Payload.MAX_BYTES), in.trailer(), in.count()));
    }
    return switch (tag) {
      case NEXT_APP -> new Envelope.App(in.repeated(), List.of(), readPayload(in));
      case APP -> new Envelope.App(in.refob(), in.list(in::refob), readPayload(in));
      case INFO -> new Envelope.Info(in.refob(), in.list(in::refob));
      case RELEASE -> new Envelope.Release(in.refob(), in.count(), in.list(in::refob));
      case ADOPT -> new Envelope.Adopt(in.refob());
      case WATCH -> new Envelope.Watch(in.address(), in.address());

      default -> throw in.malformed("no item has the tag " + tag);
    };
  }

  private static void writeForKey(
      WireWriter out, Envelope.App app, Payload payload, KeyHeader header) {
    out.octet(APP_FOR_KEY);
    out.refob(app.via());
    out.list(app.carried(), out::refob);
    out.bytes(payload.bytes());
    out.trailer(payload.trailer());
    out.text(header.type());
    out.text(header.key());
    out.number(header.millisLeft());
    out.flag(header.returned());
  }

  private static Envelope readForKey(WireReader in) {
    return new Envelope.App(
        in.refob(),
        in.list(in::refob),
        new Payload(in.bytes(Payload.MAX_BYTES), in.trailer())
            .with(new KeyHeader(in.text(), in.text(), in.count(), in.flag())));
  }

  private static Payload readPayload(WireReader in) {
    return new Payload(in.bytes(Payload.MAX_BYTES));
  }
}
