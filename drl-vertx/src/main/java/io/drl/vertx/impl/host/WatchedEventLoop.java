package io.drl.vertx.impl.host;

import io.netty.channel.AbstractEventLoop;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelPromise;
import io.netty.channel.EventLoop;
import java.util.concurrent.TimeUnit;

/**
 * Stands behind the executor of an {@code ActorVerticle} on an event loop, to see {@link
 * LateCallbacks}. Vert.x casts that executor to a final class, which only runs tasks and asks for
 * the thread. Thread-safe.
 */
final class WatchedEventLoop extends AbstractEventLoop {
  private final ActorDeployment deployment;

  WatchedEventLoop(ActorDeployment deployment) {
    this.deployment = deployment;
  }

  private EventLoop loop() {
    return deployment.actor.executor().eventLoop;
  }

  @Override
  public void execute(Runnable task) {
    loop().execute(LateCallbacks.watched(deployment, task));
  }

  @Override
  public boolean inEventLoop(Thread thread) {
    boolean inThread = loop().inEventLoop(thread);
    if (inThread) {
      LateCallbacks.checkCaller(deployment);
    }
    return inThread;
  }

  @Override
  public ChannelFuture register(Channel channel) {
    return loop().register(channel);
  }

  @Override
  public ChannelFuture register(ChannelPromise promise) {
    return loop().register(promise);
  }

  @Override
  @Deprecated
  public ChannelFuture register(Channel channel, ChannelPromise promise) {
    return loop().register(channel, promise);
  }

  @Override
  public boolean isShuttingDown() {
    return loop().isShuttingDown();
  }

  @Override
  public boolean isShutdown() {
    return loop().isShutdown();
  }

  @Override
  public boolean isTerminated() {
    return loop().isTerminated();
  }

  @Override
  public io.netty.util.concurrent.Future<?> terminationFuture() {
    return loop().terminationFuture();
  }

  @Override
  public boolean awaitTermination(long timeout, TimeUnit unit) throws InterruptedException {
    return loop().awaitTermination(timeout, unit);
  }

  @Override
  public io.netty.util.concurrent.Future<?> shutdownGracefully(
      long quietPeriod, long timeout, TimeUnit unit) {
    return loop().shutdownGracefully(quietPeriod, timeout, unit);
  }

  @Override
  @Deprecated
  public void shutdown() {
    loop().shutdown();
  }
}
