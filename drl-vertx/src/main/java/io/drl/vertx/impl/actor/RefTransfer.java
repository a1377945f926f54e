package io.drl.vertx.impl.actor;

import io.drl.vertx.ActorRef;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Envelope.App;
import io.drl.vertx.codecs.Payload;
import io.drl.vertx.codecs.Refob;
import io.drl.vertx.codecs.WireFormat;
import io.drl.vertx.impl.host.OutOfLine;
import io.drl.vertx.impl.message.RefRewriter;
import io.drl.vertx.impl.monitoring.UsageLog;
import io.drl.vertx.impl.payload.Payloads;
import io.drl.vertx.impl.payload.Trailer;
import io.drl.vertx.impl.protocol.Copy;
import io.drl.vertx.impl.protocol.Transfer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A message rebuilt around new handles for its receiver. The sender makes it, which changes no
 * count, and then creates the refobs; the receiver binds them. Owned by each in turn.
 */
final class RefTransfer extends RefRewriter implements Transfer {
  /** Keeps the largest envelope for another node well within one frame. */
  private static final int MOST_CARRIED = 100_000;

  private static final ActorRefImpl<?>[] NO_PAIRS = {};

  private final Node node;
  private Object message;

  /** The first of the sender's handles and the receiver's copy. Most messages have no more. */
  private @Nullable ActorRefImpl<?> firstSource;

  private @Nullable ActorRefImpl<?> firstCopy;

  /** Each further handle of the sender's, followed by the receiver's copy. */
  private @Nullable ActorRefImpl<?>[] pairs = NO_PAIRS;

  private int count;

  /** Whether some of the sender's handles are outside references. */
  boolean usesOutside;

  /** Its batch, if a write stream has sent it and must learn of a refusal, or else 0. */
  int batch;

  /** Whether the runtime copies for an owner, on its loop, and so needs no check of the caller. */
  private boolean trusted;

  /** What continues the sender's trace, if it has one. */
  @Nullable Map<String, String> headers;

  /** The envelope that it was decoded from, if it was. */
  @Nullable App arrivedIn;

  private RefTransfer(Node node, Object message) {
    this.node = node;
    this.message = message;
  }

  /** A transfer of a message that holds no references, to carry its trace. */
  static RefTransfer bare(Node node, Object message) {
    return new RefTransfer(node, message);
  }

  /** A transfer of a message that has been rebuilt around one deferred refob. */
  static RefTransfer around(Object message, ActorRefImpl<?> copy) {
    RefTransfer transfer = new RefTransfer(copy.node, message);
    transfer.add(null, copy);
    return transfer;
  }

  /** Checks and rebuilds a message, or returns null if it holds no references. */
  static @Nullable RefTransfer examine(Node node, Object message) {
    return examine(node, message, false);
  }

  /** Another transfer of the message that this one has delivered. On the receiver's loop. */
  RefTransfer again() {
    return Objects.requireNonNullElse(examine(node, message, true), this);
  }

  /**
   * The same message around new handles, in the same order, for a receiver that takes the place of
   * one that had it in its mailbox.
   */
  RefTransfer renewed() {
    Map<Object, Integer> places = places();
    RefTransfer next = new RefTransfer(node, message);
    next.batch = batch;
    next.headers = headers;
    for (ActorRefImpl<?> old : handles()) {
      if (next.add(null, ActorRefImpl.of(node, old.target, old.askId()))
          instanceof ReplyRef<?> reply) {
        reply.inRequest = ((ReplyRef<?>) old).inRequest;
      }
    }
    next.message =
        replaceEach(
            message, ref -> places.containsKey(ref) ? next.ref(2 * places.get(ref) + 1) : ref);
    return next;
  }

  private static @Nullable RefTransfer examine(Node node, Object message, boolean trusted) {
    if (isOpaque(message)) {
      return null;
    }
    RefTransfer transfer = new RefTransfer(node, message);
    transfer.trusted = trusted;
    try {
      transfer.message = transfer.rewrite(message);
      if (transfer.isWorthRepeating()) {
        transfer = new RefTransfer(node, message);
        transfer.trusted = trusted;
        transfer.repeatSharedParts();
        transfer.message = transfer.rewrite(message);
      }
    } catch (IllegalArgumentException refused) {
      throw UsageLog.logged(refused);
    }
    return transfer.count == 0 ? null : transfer;
  }

  @Override
  protected boolean isReference(Object value) {
    return value instanceof ActorRefImpl;
  }

  @Override
  protected ActorRef<?> replace(ActorRef<?> ref) {
    if (ref instanceof KeyRef) {
      return ref;
    }
    if (!(ref instanceof ActorRefImpl<?> source) || source.node != node) {
      throw UsageErrors.otherSystem("The reference in " + place());
    }
    usesOutside |= !trusted && source.usableOwner(false, this) instanceof OutsideOwner;
    ActorRefImpl<?> copy = ActorRefImpl.of(node, source.target, source.askId());
    if (source instanceof ReplyRef<?> lent) {
      ((ReplyRef<?>) copy).inRequest = lent.sendsRequest;
      lent.copied = true;
    }
    return add(source, copy);
  }

  String place() {
    return where("a message of " + message.getClass().getName());
  }

  boolean isBare() {
    return count == 0;
  }

  Object message() {
    return message;
  }

  @Override
  public int size() {
    return count;
  }

  @Override
  public Copy source(int index) {
    return ref(2 * index);
  }

  @Override
  public void forgetSource(int index) {
    set(2 * index, null);
  }

  @Override
  public Copy copy(int index) {
    return ref(2 * index + 1);
  }

  /** The transfer that a payload is, if it is one. */
  static @Nullable RefTransfer in(Object payload) {
    return payload instanceof RefTransfer transfer ? transfer : null;
  }

  /** The receiver's handles. */
  List<ActorRefImpl<?>> handles() {
    List<ActorRefImpl<?>> handles = new ArrayList<>(count);
    for (int i = 0; i < count; i++) {
      handles.add(ref(2 * i + 1));
    }
    return handles;
  }

  /** Encodes a message, or its transfer if it has one, for another node. */
  static Payload encode(Node node, Address target, Object message, @Nullable RefTransfer transfer) {
    int agreed = node.remoting().formatOf(target.node());
    try {
      int format = agreed == 0 ? WireFormat.VERSION : agreed;
      Payload payload = OutOfLine.get(() -> encodeMessage(node, message, transfer, format));
      payload =
          transfer != null && transfer.batch != 0
              ? Payloads.written(payload, transfer.batch)
              : payload;
      payload =
          transfer == null || format < Undelivered.FIRST_FORMAT
              ? payload
              : Undelivered.markPassedOn(payload, transfer);
      return transfer == null || transfer.headers == null
          ? payload
          : Trailer.with(payload, Trailer.TRACE, transfer.headers);
    } catch (IllegalArgumentException refused) {
      throw UsageLog.logged(refused);
    }
  }

  private static Payload encodeMessage(
      Node node, Object message, @Nullable RefTransfer transfer, int format) {
    Map<Object, Integer> places = transfer == null ? Map.of() : transfer.places();
    if (places.size() > MOST_CARRIED) {
      throw new IllegalArgumentException(
          "%s holds %d references, and a message to another node may hold %d. Send it in parts."
              .formatted(message.getClass().getName(), places.size(), MOST_CARRIED));
    }

    return node.payloads()
        .encode(
            transfer == null ? message : transfer.message,
            ref -> {
              Integer place = places.get(ref);
              if (place == null) {
                throw new IllegalArgumentException(
                    "%s holds a reference outside any record or collection. Make it a record."
                        .formatted(message.getClass().getName()));
              }
              return place;
            },
            format);
  }

  private Map<Object, Integer> places() {
    Map<Object, Integer> places = new IdentityHashMap<>(count);
    for (int i = 0; i < count; i++) {
      places.put(ref(2 * i + 1), i);
    }
    return places;
  }

  /** Decodes a message from another node: to a transfer if it carries refobs or a trace. */
  static Object decode(Node node, Payload payload, List<Refob> carried) {
    Map<String, String> headers =
        node.tracer == null ? Map.of() : Trailer.read(payload, Trailer.TRACE);
    int batch = Payloads.batchOf(payload);
    if (carried.isEmpty() && headers.isEmpty() && batch == 0) {
      return node.payloads().decode(payload, List.<ActorRef<?>>of()::get);
    }
    RefTransfer transfer = new RefTransfer(node, payload);
    transfer.headers = headers.isEmpty() ? null : headers;
    transfer.batch = batch;
    List<ActorRef<?>> refs = new ArrayList<>(carried.size());
    for (Refob refob : carried) {
      refs.add(transfer.add(null, ActorRefImpl.of(node, refob.target(), refob.ask())));
    }
    BitSet used = new BitSet(refs.size());
    transfer.message =
        node.payloads()
            .decode(
                payload,
                place -> {
                  ActorRef<?> ref = refs.get(place);
                  used.set(place);
                  return ref;
                });
    // The rest are in components that this node's version of a record lacks.
    for (int i = used.nextClearBit(0); i < refs.size(); i = used.nextClearBit(i + 1)) {
      refs.get(i).release();
    }
    return transfer;
  }

  /** The message of an envelope that nobody will receive, if it can be read. */
  static @Nullable Object peek(Node node, App envelope) {
    try {
      return content(
          envelope.payload() instanceof Payload encoded
              ? decode(node, encoded, envelope.carried())
              : envelope.payload());
    } catch (RuntimeException undecodable) {
      return null;
    }
  }

  /** The message behind a payload that is not encoded. */
  static @Nullable Object content(Object payload) {
    if (payload instanceof RefTransfer transfer) {
      return transfer.message;
    }
    return payload instanceof Payload ? null : payload;
  }

  private ActorRefImpl<?> add(@Nullable ActorRefImpl<?> source, ActorRefImpl<?> copy) {
    if (2 * count > pairs.length) {
      pairs = Arrays.copyOf(pairs, Math.max(2, 2 * pairs.length));
    }
    set(2 * count, source);
    set(2 * count++ + 1, copy);
    return copy;
  }

  private void set(int slot, @Nullable ActorRefImpl<?> ref) {
    switch (slot) {
      case 0 -> firstSource = ref;
      case 1 -> firstCopy = ref;
      default -> pairs[slot - 2] = ref;
    }
  }

  private ActorRefImpl<?> ref(int slot) {
    return Objects.requireNonNull(
        slot == 0 ? firstSource : slot == 1 ? firstCopy : pairs[slot - 2]);
  }
}
