package io.drl.vertx.benchmarks.plain;

import io.vertx.core.Future;
import io.vertx.core.VerticleBase;
import io.vertx.core.eventbus.DeliveryOptions;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/** A verticle with one local consumer. Owned by its event loop. */
public abstract class PlainActor<M> extends VerticleBase {
  private static final AtomicLong ADDRESSES = new AtomicLong();
  private static final DeliveryOptions LOCAL =
      new DeliveryOptions().setLocalOnly(true).setCodecName(IdentityCodec.NAME);

  /** Where it takes messages, once it is deployed. */
  public final String address = "a" + ADDRESSES.incrementAndGet();

  protected PlainActor() {}

  protected abstract void receive(M message);

  /** What the first actor of a workload does once it is deployed. */
  void begin() {}

  final void beginSoon() {
    context.runOnContext(ignored -> begin());
  }

  @Override
  public final Future<?> start() {
    return vertx
        .eventBus()
        .<M>localConsumer(address, message -> receive(message.body()))
        .completion();
  }

  public final void send(String to, Object message) {
    vertx.eventBus().send(to, message, LOCAL);
  }

  /** Deploys a child, which Vert.x undeploys with this verticle, and gives its address. */
  protected final Future<String> spawn(PlainActor<?> child) {
    return vertx.deployVerticle(child).map(child.address);
  }

  /** Deploys children, and gives their addresses once all can take messages. */
  final Future<List<String>> spawnAll(List<? extends PlainActor<?>> children) {
    return Future.all(children.stream().map(this::spawn).toList()).map(all -> all.<String>list());
  }

  /** Undeploys first, so that the parent's own undeployment cannot race with this one. */
  final void finish(String parent, Object result) {
    vertx.undeploy(deploymentID()).onSuccess(ignored -> send(parent, result));
  }
}
