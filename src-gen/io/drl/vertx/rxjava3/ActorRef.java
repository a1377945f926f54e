/*
 * Copyright 2014 Red Hat, Inc.
 *
 * Red Hat licenses this file to you under the Apache License, version 2.0
 * (the "License"); you may not use this file except in compliance with the
 * License.  You may obtain a copy of the License at:
 *
 * http://www.apache.org/licenses/LICENSE-2.0
 *
 * Unless required by applicable law or agreed to in writing, software
 * distributed under the License is distributed on an "AS IS" BASIS, WITHOUT
 * WARRANTIES OR CONDITIONS OF ANY KIND, either express or implied.  See the
 * License for the specific language governing permissions and limitations
 * under the License.
 */

package io.drl.vertx.rxjava3;

import io.vertx.rxjava3.RxHelper;
import io.vertx.rxjava3.ObservableHelper;
import io.vertx.rxjava3.FlowableHelper;
import io.vertx.rxjava3.impl.AsyncResultMaybe;
import io.vertx.rxjava3.impl.AsyncResultSingle;
import io.vertx.rxjava3.impl.AsyncResultCompletable;
import io.vertx.rxjava3.WriteStreamObserver;
import io.vertx.rxjava3.WriteStreamSubscriber;
import java.util.Map;
import java.util.Set;
import java.util.List;
import java.util.Iterator;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import io.vertx.core.Handler;
import io.vertx.core.AsyncResult;
import io.vertx.core.json.JsonObject;
import io.vertx.core.json.JsonArray;
import io.vertx.lang.rx.RxDelegate;
import io.vertx.lang.rx.RxGen;
import io.vertx.lang.rx.TypeArg;
import io.vertx.lang.rx.MappingIterator;

/**
 * The right to send messages to one actor, which stays alive for as long as that right can be used.
 *
 * <p>A reference that an actor spawned or received belongs to that actor, works only while the
 * actor is awake, and reaches another actor only inside a message or a spawn argument. A reference
 * made outside any actor, or by {@link io.drl.vertx.rxjava3.ActorRef#share}, works on any thread. References are equal when they
 * have the same target and, for reply references, answer the same ask.
 *
 * <p>
 * NOTE: This class has been automatically generated from the {@link io.drl.vertx.ActorRef original} non RX-ified interface using Vert.x codegen.
 */

@RxGen(io.drl.vertx.ActorRef.class)
public class ActorRef<M> implements RxDelegate {

  @Override
  public String toString() {
    return delegate.toString();
  }

  @Override
  public boolean equals(Object o) {
    if (this == o) return true;
    if (o == null || getClass() != o.getClass()) return false;
    ActorRef that = (ActorRef) o;
    return delegate.equals(that.delegate);
  }
  
  @Override
  public int hashCode() {
    return delegate.hashCode();
  }

  public static final TypeArg<ActorRef> __TYPE_ARG = new TypeArg<>(    obj -> new ActorRef((io.drl.vertx.ActorRef) obj),
    ActorRef::getDelegate
  );

  private final io.drl.vertx.ActorRef<M> delegate;
  public final TypeArg<M> __typeArg_0;
  
  public ActorRef(io.drl.vertx.ActorRef delegate) {
    this.delegate = delegate;
    this.__typeArg_0 = TypeArg.unknown();  }

  public ActorRef(Object delegate, TypeArg<M> typeArg_0) {
    this.delegate = (io.drl.vertx.ActorRef)delegate;
    this.__typeArg_0 = typeArg_0;
  }

  @Override 
  public io.drl.vertx.ActorRef getDelegate() {
    return delegate;
  }


  /**
   * Sends a message. The receiver gets its own copy of each reference inside it. Messages from one
   * sender to one target arrive once and in order; one that finds the target stopped is a dead
   * letter. If this throws, nothing was sent. The caller's trace, if there is one, goes on in the
   * receiver.
   * @param message the message, which must not be changed afterwards
   */
  public void tell(M message) { 
    delegate.tell(__typeArg_0.<M>unwrap(message));
  }

  /**
   * Sends a request and waits for the first answer, for the system's <code>askTimeout</code>.
   * @param request makes the message from the reference that the answer goes to
   * @return the answer; see {@link io.drl.vertx.rxjava3.ActorRef#ask}
   */
  public <R> io.reactivex.rxjava3.core.Single<R> ask(java.util.function.Function<io.drl.vertx.rxjava3.ActorRef<R>,M> request) { 
    io.reactivex.rxjava3.core.Single<R> ret = rxAsk(request);
    ret = ret.cache();
    ret.subscribe(io.vertx.rxjava3.SingleHelper.nullObserver());
    return ret;
  }

  /**
   * Sends a request and waits for the first answer, for the system's <code>askTimeout</code>.
   * @param request makes the message from the reference that the answer goes to
   * @return the answer; see {@link io.drl.vertx.rxjava3.ActorRef#ask}
   */
  public <R> io.reactivex.rxjava3.core.Single<R> rxAsk(java.util.function.Function<io.drl.vertx.rxjava3.ActorRef<R>,M> request) {
    return AsyncResultSingle.toSingle(() -> delegate.ask(new Function<io.drl.vertx.ActorRef<R>,M>() {
      public M apply(io.drl.vertx.ActorRef<R> arg) {
        M ret = request.apply(io.drl.vertx.rxjava3.ActorRef.newInstance((io.drl.vertx.ActorRef)arg, TypeArg.unknown()));
        return __typeArg_0.<M>unwrap(ret);
      }
    }), __value -> (R) __value);
  }

  /**
   * Sends a request and waits for the first answer. An asking actor stays awake until the callbacks
   * of the result have run. They run on the calling context, duplicate included. The answer comes
   * after its sender's earlier messages, unless the asker is starting or its <code>receive</code> is
   * parked in an await.
   * @param request makes the message from the reference that the answer goes to
   * @param timeoutMillis how long to wait, or 0 for no limit
   * @return the answer. It fails with a {@link java.util.concurrent.TimeoutException} on the timeout, and sooner with a {@link io.drl.vertx.NoReplyException} once no answer can come. If the receiver threw, that exception is its cause.
   */
  public <R> io.reactivex.rxjava3.core.Single<R> ask(java.util.function.Function<io.drl.vertx.rxjava3.ActorRef<R>,M> request, long timeoutMillis) { 
    io.reactivex.rxjava3.core.Single<R> ret = rxAsk(request, timeoutMillis);
    ret = ret.cache();
    ret.subscribe(io.vertx.rxjava3.SingleHelper.nullObserver());
    return ret;
  }

  /**
   * Sends a request and waits for the first answer. An asking actor stays awake until the callbacks
   * of the result have run. They run on the calling context, duplicate included. The answer comes
   * after its sender's earlier messages, unless the asker is starting or its <code>receive</code> is
   * parked in an await.
   * @param request makes the message from the reference that the answer goes to
   * @param timeoutMillis how long to wait, or 0 for no limit
   * @return the answer. It fails with a {@link java.util.concurrent.TimeoutException} on the timeout, and sooner with a {@link io.drl.vertx.NoReplyException} once no answer can come. If the receiver threw, that exception is its cause.
   */
  public <R> io.reactivex.rxjava3.core.Single<R> rxAsk(java.util.function.Function<io.drl.vertx.rxjava3.ActorRef<R>,M> request, long timeoutMillis) {
    return AsyncResultSingle.toSingle(() -> delegate.ask(new Function<io.drl.vertx.ActorRef<R>,M>() {
      public M apply(io.drl.vertx.ActorRef<R> arg) {
        M ret = request.apply(io.drl.vertx.rxjava3.ActorRef.newInstance((io.drl.vertx.ActorRef)arg, TypeArg.unknown()));
        return __typeArg_0.<M>unwrap(ret);
      }
    }, timeoutMillis), __value -> (R) __value);
  }

  /**
   * Answers an ask with a failure. From another node the cause arrives as a {@link io.drl.vertx.RemoteFailureException}.
   * @param cause what the ask fails with
   */
  public void fail(java.lang.Throwable cause) { 
    delegate.fail(cause);
  }

  /**
   * Makes a stream that sends with back-pressure: a write completes when the target has handled the
   * message, and fails if it stops first. Pending writes keep a writing actor awake. The stream has
   * its own copy of this reference, for the same owner, until it is ended or forgotten.
   * @return a new stream, whose queue is full at 1,024 messages or 4 MB of buffers and text
   */
  public io.vertx.rxjava3.core.streams.WriteStream<M> writeStream() { 
    io.vertx.rxjava3.core.streams.WriteStream<M> ret = io.vertx.rxjava3.core.streams.WriteStream.newInstance((io.vertx.core.streams.WriteStream)delegate.writeStream(), __typeArg_0);
    return ret;
  }

  /**
   * Watches the target. This keeps neither the target nor the caller alive, and works after {@link io.drl.vertx.rxjava3.ActorRef#release}. The watch ends with the verticle that made it, or with the ask if this is a reply
   * reference: its callbacks are then dropped, unless other code still has the future.
   * @return completes once the target has been undeployed, with  if that happened before this call. A failed start gives  for as long as the reference is not released.
   */
  public io.reactivex.rxjava3.core.Single<io.drl.vertx.StopCause> stopped() { 
    io.reactivex.rxjava3.core.Single<io.drl.vertx.StopCause> ret = rxStopped();
    ret = ret.cache();
    ret.subscribe(io.vertx.rxjava3.SingleHelper.nullObserver());
    return ret;
  }

  /**
   * Watches the target. This keeps neither the target nor the caller alive, and works after {@link io.drl.vertx.rxjava3.ActorRef#release}. The watch ends with the verticle that made it, or with the ask if this is a reply
   * reference: its callbacks are then dropped, unless other code still has the future.
   * @return completes once the target has been undeployed, with  if that happened before this call. A failed start gives  for as long as the reference is not released.
   */
  public io.reactivex.rxjava3.core.Single<io.drl.vertx.StopCause> rxStopped() {
    return AsyncResultSingle.toSingle(() -> delegate.stopped(), __value -> __value);
  }

  /**
   * Makes an outside reference to the same target, for code that runs outside the owning actor.
   * @return a reference that works on any thread and keeps the target alive until it is released
   */
  public io.drl.vertx.rxjava3.ActorRef<M> share() { 
    io.drl.vertx.rxjava3.ActorRef<M> ret = io.drl.vertx.rxjava3.ActorRef.newInstance((io.drl.vertx.ActorRef)delegate.share(), __typeArg_0);
    return ret;
  }

  /**
   * Gives this reference up now, instead of when the JVM finds it unreachable. Other references to
   * the same target are not affected, and a second call does nothing.
   */
  public void release() { 
    delegate.release();
  }

  /**
   * Names the target.
   * @return text that no other actor has, on any node, before or after a restart
   */
  public java.lang.String address() { 
    java.lang.String ret = delegate.address();
    return ret;
  }

  public static <M> ActorRef<M> newInstance(io.drl.vertx.ActorRef arg) {
    return arg != null ? new ActorRef<M>(arg) : null;
  }

  public static <M> ActorRef<M> newInstance(io.drl.vertx.ActorRef arg, TypeArg<M> __typeArg_M) {
    return arg != null ? new ActorRef<M>(arg, __typeArg_M) : null;
  }

}
