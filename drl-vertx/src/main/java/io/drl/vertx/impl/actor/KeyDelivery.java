package io.drl.vertx.impl.actor;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Envelope.App;
import io.drl.vertx.codecs.KeyHeader;
import io.drl.vertx.codecs.Payload;
import io.drl.vertx.codecs.Refob;
import io.drl.vertx.codecs.ShardMessage;
import io.drl.vertx.impl.host.Contexts;
import io.drl.vertx.impl.loop.Addresses;
import io.drl.vertx.impl.payload.Payloads;
import io.drl.vertx.impl.payload.Signal;
import io.drl.vertx.impl.protocol.Copy;
import io.drl.vertx.impl.sharding.Entity;
import io.drl.vertx.impl.sharding.KeyedMessage;
import io.drl.vertx.impl.stream.ActorWriteStream;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * A message for a key, on its way through this node. Guarded by the outside lock.
 *
 * <p>Nobody knows which actor will get it, so its references change owners by the ordinary rules.
 * Between nodes and loops they belong to a {@linkplain Addresses#shard shard's root}. While the
 * message waits, outside code has them. It keeps those copies until the actor begins to handle the
 * message, so that a successor can have it instead.
 */
final class KeyDelivery implements KeyedMessage, Delivery {

  /** The objects around a message that waits. */
  private static final int OVERHEAD_BYTES = 256;

  /** The most by which another node's deadline is brought forward, for the time on the network. */
  private static final long MARGIN_MILLIS = 100;

  private static final HeldCopy[] NONE = {};

  private final Node node;
  private final String type;
  private final String key;
  private final long weight;

  /** By this node's clock, or 0. */
  private final long deadline;

  private long margin;

  /** A {@link Payload}, a {@link RefTransfer} or a message without references. */
  private Object content;

  /** The sender's references, until the first refobs are made from them. */
  private @Nullable RefTransfer unsent;

  private HeldCopy[] copies = NONE;

  /** Whether the handles in the content have had an owner. */
  private boolean used;

  private long sender;
  private boolean returned;

  /** The envelope for which another node is owed credit. */
  private @Nullable App owed;

  /** Null unless it is in that actor's mailbox. */
  private @Nullable KeyedActor handedTo;

  private KeyDelivery(Node node, String type, String key, Object content, long deadline) {
    this.node = node;
    this.type = type;
    this.key = key;
    this.content = content;
    this.deadline = deadline;
    sender = node.id;
    Object message = RefTransfer.content(content);
    weight =
        OVERHEAD_BYTES
            + (message == null ? ((Payload) content).size() : ActorWriteStream.weigh(message));
  }

  static KeyDelivery of(
      Node node, KeyRef<?> to, Object content, @Nullable RefTransfer transfer, long deadline) {
    KeyDelivery delivery = new KeyDelivery(node, to.type(), to.key(), content, deadline);
    delivery.unsent = transfer == null || transfer.isBare() ? null : transfer;
    return delivery;
  }

  /** The message in an envelope for a shard, or null if it names no key. */
  static @Nullable KeyDelivery in(Node node, App envelope) {
    if (envelope.payload() instanceof KeyDelivery local) {
      return local;
    }
    if (!(envelope.payload() instanceof Payload payload) || payload.header().isEmpty()) {
      return null;
    }
    KeyHeader header = payload.header().get();
    KeyDelivery delivery =
        new KeyDelivery(
            node,
            header.type(),
            header.key(),
            payload,
            node.sharding.deadlineIn(header.millisLeft()));
    delivery.margin = Math.min(MARGIN_MILLIS, header.millisLeft() / 10);
    delivery.sender = envelope.via().owner().node();
    delivery.returned = header.returned();
    delivery.owed = envelope;
    return delivery;
  }

  boolean isReturned() {
    return returned;
  }

  /**
   * Gives its refobs to the outside code of the loop where it has arrived, which adopts for them.
   */
  void own(OutsideOwner owner, List<Refob> carried) {
    copies = carried.isEmpty() ? NONE : new HeldCopy[carried.size()];
    for (int i = 0; i < copies.length; i++) {
      copies[i] = HeldCopy.of(owner, carried.get(i));
    }
  }

  private List<Refob> createFor(Address receiver) {
    RefTransfer first = unsent;
    if (first != null) {
      List<Refob> created = first.create(receiver);
      unsent = null;
      return created;
    } else if (copies.length <= 1) {
      return copies.length == 0 ? List.of() : List.of(copies[0].create(receiver));
    }
    return Arrays.stream(copies).map(copy -> copy.create(receiver)).toList();
  }

  private void releaseCopies() {
    for (Copy copy : copies) {
      copy.releaseNow();
    }
    copies = NONE;
  }

  private void giveCredit() {
    App envelope = owed;
    if (envelope != null) {
      owed = null;
      node.remoting().handled(envelope);
    }
  }

  // ---- For the region

  @Override
  public String type() {
    return type;
  }

  @Override
  public String key() {
    return key;
  }

  @Override
  public long sender() {
    return sender;
  }

  @Override
  public long weight() {
    return weight;
  }

  @Override
  public boolean isExpired() {
    return deadline != 0 && node.sharding.now() >= deadline - margin;
  }

  @Override
  public boolean isQuestion() {
    return content instanceof Payload payload
        ? Payloads.isQuestion(payload)
        : RefTransfer.content(content) instanceof Signal.Question;
  }

  @Override
  public void answer(@Nullable Entity<?> entity) {
    giveCredit();
    if (entity instanceof KeyedActor actor && peek() instanceof Signal.Question question) {
      actor.answer(this, question.awaitsStop());
    } else {
      reply("");
    }
  }

  @Override
  public void beginWaiting() {
    if (unsent != null) {
      OutsideOwner owner = node.loops.get(0).outside;
      own(owner, createFor(Addresses.shard(node.id, ShardMessage.shardOf(key))));
    }
  }

  @Override
  public void sendTo(long to, boolean back) {
    Address shard = Addresses.shard(to, ShardMessage.shardOf(key));
    Object payload = this;
    if (to != node.id) {
      try {
        long left = deadline == 0 ? 0 : Math.max(1, deadline - node.sharding.now());
        payload = encode(shard).with(new KeyHeader(type, key, left, back));
      } catch (Throwable cannotCross) {
        refuse(String.valueOf(cannotCross.getMessage()), cannotCross);
        return;
      }
    }
    List<Refob> carried = createFor(shard);
    releaseCopies();
    giveCredit();
    sender = node.id;
    returned = back;
    handedTo = null;
    node.post(new App(Refob.untracked(node.sharding.address, shard, 0), carried, payload));
  }

  private Payload encode(Address shard) {
    return content instanceof Payload payload
        ? payload
        : RefTransfer.encode(
            node,
            shard,
            Objects.requireNonNull(RefTransfer.content(content)),
            RefTransfer.in(content));
  }

  @Override
  public void refuse(String why, @Nullable Throwable cause) {
    beginWaiting();
    giveCredit();
    String address = KeyRef.address(type, key);
    boolean signal =
        Signal.is(content instanceof RefTransfer transfer ? transfer.message() : content);
    App shape = withoutRefobs();
    if (batch() != 0) {
      node.sharding.refusedWrite(sender, batch());
    } else if (isFlush() && peek() instanceof Signal.Flush flush) {
      node.sharding.takeRefusedWrites(sender, flush.batch());
    }
    if (isExpired()) {
      // Behind the asker's own timer, which gives it a TimeoutException.
      node.sharding.scheduler().after(2 * MARGIN_MILLIS + margin, this::releaseCopies);
    } else {
      IntPredicate requests = Undelivered.requestsIn(node, content, node.id);
      for (int i = 0; i < copies.length; i++) {
        copies[i].answer(node, Undelivered.answer(requests.test(i), address, why, cause));
      }
      copies = NONE;
    }
    if (!signal) {
      // Without the lock, since decoding runs the application's code.
      Runnable report =
          () ->
              node.monitor.deadLetter(
                  address,
                  node.monitor.deadLetters.isObserved() ? RefTransfer.peek(node, shape) : null,
                  why);
      if (node.state.isClosed()) {
        report.run();
      } else {
        Contexts.guarded(() -> node.loops.get(0).executor.execute(report));
      }
    }
  }

  /** Answers a {@link Signal.Question}. */
  void reply(String finding) {
    for (HeldCopy copy : copies) {
      copy.answer(node, new Signal.Finding(finding));
    }
    copies = NONE;
  }

  /** Whether it is the flush of a write stream. */
  boolean isFlush() {
    return Signal.is(content instanceof RefTransfer transfer ? transfer.message() : content)
        && !isQuestion();
  }

  private int batch() {
    return content instanceof Payload payload
        ? Payloads.batchOf(payload)
        : content instanceof RefTransfer transfer ? transfer.batch : 0;
  }

  /** The message, with references that do not work, if it can be read. */
  private @Nullable Object peek() {
    return RefTransfer.peek(node, withoutRefobs());
  }

  private App withoutRefobs() {
    List<Refob> shapes =
        Arrays.stream(copies)
            .map(copy -> Refob.untracked(copy.target, copy.target, copy.askId()))
            .toList();
    Address any = node.sharding.address;
    return new App(Refob.untracked(any, any, 0), shapes, content);
  }

  // ---- For the actor

  /**
   * Makes the envelope for the key's actor. It stays here too, unless the actor handles it at once.
   */
  App envelopeFor(KeyedActor actor, ActorCell cell) {
    if (used && content instanceof RefTransfer transfer) {
      content = transfer.renewed();
    }
    used = true;
    if (isFlush() && peek() instanceof Signal.Flush flush) {
      for (int left = node.sharding.takeRefusedWrites(sender, flush.batch()); left > 0; left--) {
        cell.refusedWrite(Addresses.systemActor(sender), flush.batch());
      }
    }
    List<Refob> carried = createFor(cell.address());
    if (cell.handlesAtOnce()) {
      releaseCopies();
    } else {
      handedTo = actor;
      actor.handed(this);
    }
    return new App(
        Refob.untracked(Addresses.systemActor(sender), cell.address(), 0), carried, content);
  }

  @Override
  public boolean begin() {
    synchronized (node.outsideLock) {
      KeyedActor actor = handedTo;
      if (actor == null || !actor.take(this)) {
        return false;
      }
      handedTo = null;
      releaseCopies();
      return true;
    }
  }

  /** The actor has handled it or turned it away, and it is in no mailbox. */
  void handledAtOnce() {
    if (handedTo != null) {
      begin();
    }
    end();
  }

  @Override
  public void end() {
    giveCredit();
  }

  @Override
  public boolean drop() {
    return false;
  }
}
