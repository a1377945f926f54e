package io.drl.vertx.impl.actor;

import io.drl.vertx.ActorRef;
import io.drl.vertx.StopCause;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.impl.host.ActorDeployment;
import io.drl.vertx.impl.message.KeyedRef;
import io.drl.vertx.impl.payload.Signal;
import io.drl.vertx.impl.stream.ActorWriteStream;
import io.drl.vertx.impl.tracing.SendSpan;
import io.vertx.core.Future;
import io.vertx.core.streams.WriteStream;
import java.nio.charset.StandardCharsets;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The object behind a reference to a key. It has no owner and no refob. Immutable. */
public final class KeyRef<M> implements ActorRef<M>, KeyedRef {

  private final Sharding sharding;
  private final String type;
  private final String key;

  KeyRef(Sharding sharding, String type, String key) {
    this.sharding = sharding;
    this.type = type;
    this.key = key;
  }

  @Override
  public String type() {
    return type;
  }

  @Override
  public String key() {
    return key;
  }

  /** The system that made it, or the one that has been opened in its place. */
  Node node() {
    return sharding.currentNode();
  }

  @Override
  public void tell(M message) {
    if (leadsToSuccessor()) {
      node().monitor.deadLetter(this, message, ReplacedSelf.REASON);
      return;
    }
    SendSpan span = KeySend.send(node(), this, message, 0, 0);
    if (span != null) {
      span.end(null);
    }
  }

  @Override
  public <R> Future<R> ask(Function<ActorRef<R>, M> request) {
    return ask(request, node().options.getAskTimeout());
  }

  @Override
  public <R> Future<R> ask(Function<ActorRef<R>, M> request, long timeoutMillis) {
    return leadsToSuccessor() ? ReplacedSelf.refusal() : askFor(request, timeoutMillis);
  }

  private boolean leadsToSuccessor() {
    return ActorDeployment.currentActor() instanceof VerticleInstance sender
        && sender.isReplacedHere()
        && sender.cell.keyed() != null
        && equals(sender.self());
  }

  /** An ask whose request may be one of the library's. */
  <R, T> Future<R> askFor(Function<ActorRef<R>, T> request, long timeoutMillis) {
    Ask.checkArguments(request, timeoutMillis);
    Node node = node();
    // Before the ask's timer is set, so that the request expires no later than that.
    long deadline = node.sharding.deadlineIn(timeoutMillis);
    return Ask.send(
        node,
        this,
        request,
        timeoutMillis,
        message -> KeySend.send(node, this, message, 0, deadline));
  }

  /** The address of the key's actor, or the empty text if it has none. Starts none. */
  public Future<String> locate() {
    return locate(node().options.getAskTimeout());
  }

  public Future<String> locate(long timeoutMillis) {
    return this.<String, Signal>askFor(
        replyTo -> new Signal.Question(replyTo, false), timeoutMillis);
  }

  @Override
  public void fail(Throwable cause) {
    throw UsageErrors.noReplyReference("The reference to " + this, cause);
  }

  @Override
  public WriteStream<M> writeStream() {
    return new ActorWriteStream<>(new KeyWriteTarget<>(this));
  }

  @Override
  public Future<StopCause> stopped() {
    Node node = node();
    return node.state.isClosed()
        ? Future.succeededFuture(StopCause.UNKNOWN)
        : StopWatcher.watch(node, this);
  }

  @Override
  public ActorRef<M> share() {
    return this;
  }

  @Override
  public void release() {
    // It keeps nothing.
  }

  @Override
  public String address() {
    return address(type, key);
  }

  /** The type and the key, with a slash between them and none in the type. */
  public static String address(String type, String key) {
    return type.replace("%", "%25").replace("/", "%2F") + "/" + key;
  }

  /** Stands for the key among an actor's watches. No node has this address. */
  Address watchedAs() {
    UUID digest = UUID.nameUUIDFromBytes(address().getBytes(StandardCharsets.UTF_8));
    return new Address(
        digest.getMostSignificantBits() & Long.MAX_VALUE, digest.getLeastSignificantBits());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof KeyRef<?> that && key.equals(that.key) && type.equals(that.type);
  }

  @Override
  public int hashCode() {
    return type.hashCode() * 31 + key.hashCode();
  }

  @Override
  public String toString() {
    return address();
  }
}
