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
 * The collector of one Vert.x instance, and the way in for code outside any actor. Thread-safe.
 *
 * <p>Called inside an actor, <code>spawn</code> and <code>lookup</code> give references that belong to that
 * actor. Anywhere else they give outside references. Futures complete on the calling context,
 * duplicate included, and each event of a stream gets a fresh duplicate.
 *
 * <p>
 * NOTE: This class has been automatically generated from the {@link io.drl.vertx.ActorSystem original} non RX-ified interface using Vert.x codegen.
 */

@RxGen(io.drl.vertx.ActorSystem.class)
public class ActorSystem implements RxDelegate {

  @Override
  public String toString() {
    return delegate.toString();
  }

  @Override
  public boolean equals(Object o) {
    if (this == o) return true;
    if (o == null || getClass() != o.getClass()) return false;
    ActorSystem that = (ActorSystem) o;
    return delegate.equals(that.delegate);
  }
  
  @Override
  public int hashCode() {
    return delegate.hashCode();
  }

  public static final TypeArg<ActorSystem> __TYPE_ARG = new TypeArg<>(    obj -> new ActorSystem((io.drl.vertx.ActorSystem) obj),
    ActorSystem::getDelegate
  );

  private final io.drl.vertx.ActorSystem delegate;
  
  public ActorSystem(io.drl.vertx.ActorSystem delegate) {
    this.delegate = delegate;
  }

  public ActorSystem(Object delegate) {
    this.delegate = (io.drl.vertx.ActorSystem)delegate;
  }

  @Override 
  public io.drl.vertx.ActorSystem getDelegate() {
    return delegate;
  }


  /**
   * Opens the system of a Vert.x instance.
   * @param vertx the instance, which closes the system when it closes
   * @param options the settings, which are copied
   * @return the new system, or the one that {@link io.drl.vertx.rxjava3.ActorSystem#of} has just reopened with these options on a clustered instance
   */
  public static io.drl.vertx.rxjava3.ActorSystem create(io.vertx.rxjava3.core.Vertx vertx, io.drl.vertx.DrlOptions options) { 
    io.drl.vertx.rxjava3.ActorSystem ret = io.drl.vertx.rxjava3.ActorSystem.newInstance((io.drl.vertx.ActorSystem)io.drl.vertx.ActorSystem.create(vertx.getDelegate(), options));
    return ret;
  }

  /**
   * Finds the system of a Vert.x instance.
   * @param vertx the instance
   * @return the open system, or a new one: with the default options, or on a clustered instance with those of its previous system
   */
  public static io.drl.vertx.rxjava3.ActorSystem of(io.vertx.rxjava3.core.Vertx vertx) { 
    io.drl.vertx.rxjava3.ActorSystem ret = io.drl.vertx.rxjava3.ActorSystem.newInstance((io.drl.vertx.ActorSystem)io.drl.vertx.ActorSystem.of(vertx.getDelegate()));
    return ret;
  }

  /**
   * Gives an actor a cluster-wide name. The name keeps the actor alive until it is unregistered,
   * and is free again if the actor stops.
   * @param name the name
   * @param actor the actor; the caller's reference is not affected
   * @return fails if the name is taken
   */
  public <M> io.reactivex.rxjava3.core.Completable register(java.lang.String name, io.drl.vertx.rxjava3.ActorRef<M> actor) { 
    io.reactivex.rxjava3.core.Completable ret = rxRegister(name, actor);
    ret = ret.cache();
    ret.subscribe(io.vertx.rxjava3.CompletableHelper.nullObserver());
    return ret;
  }

  /**
   * Gives an actor a cluster-wide name. The name keeps the actor alive until it is unregistered,
   * and is free again if the actor stops.
   * @param name the name
   * @param actor the actor; the caller's reference is not affected
   * @return fails if the name is taken
   */
  public <M> io.reactivex.rxjava3.core.Completable rxRegister(java.lang.String name, io.drl.vertx.rxjava3.ActorRef<M> actor) {
    return AsyncResultCompletable.toCompletable(() -> delegate.register(name, actor.getDelegate()));
  }

  /**
   * Frees a name.
   * @param name the name
   * @return fails if no actor has the name
   */
  public io.reactivex.rxjava3.core.Completable unregister(java.lang.String name) { 
    io.reactivex.rxjava3.core.Completable ret = rxUnregister(name);
    ret = ret.cache();
    ret.subscribe(io.vertx.rxjava3.CompletableHelper.nullObserver());
    return ret;
  }

  /**
   * Frees a name.
   * @param name the name
   * @return fails if no actor has the name
   */
  public io.reactivex.rxjava3.core.Completable rxUnregister(java.lang.String name) {
    return AsyncResultCompletable.toCompletable(() -> delegate.unregister(name));
  }

  /**
   * Finds an actor by name. This also works in the <code>stop()</code> of a collected actor.
   * @param name the name
   * @return a new reference; fails if no actor has the name
   */
  public <M> io.reactivex.rxjava3.core.Single<io.drl.vertx.rxjava3.ActorRef<M>> lookup(java.lang.String name) { 
    io.reactivex.rxjava3.core.Single<io.drl.vertx.rxjava3.ActorRef<M>> ret = rxLookup(name);
    ret = ret.cache();
    ret.subscribe(io.vertx.rxjava3.SingleHelper.nullObserver());
    return ret;
  }

  /**
   * Finds an actor by name. This also works in the <code>stop()</code> of a collected actor.
   * @param name the name
   * @return a new reference; fails if no actor has the name
   */
  public <M> io.reactivex.rxjava3.core.Single<io.drl.vertx.rxjava3.ActorRef<M>> rxLookup(java.lang.String name) {
    return AsyncResultSingle.toSingle(() -> delegate.lookup(name), __value -> io.drl.vertx.rxjava3.ActorRef.newInstance((io.drl.vertx.ActorRef)__value, TypeArg.unknown()));
  }

  /**
   * Lets a type cross the network. A sealed type brings its subtypes, and a record its components.
   * Call it on every node.
   * @param type the type
   * @return this system
   */
  public <M> io.drl.vertx.rxjava3.ActorSystem registerMessageType(java.lang.Class<M> type) { 
    delegate.registerMessageType(io.vertx.lang.rxjava3.Helper.unwrap(type));
    return this;
  }

  /**
   * Gives the one live actor of a type and key in the cluster. If there is none it spawns one, with
   * the key as its argument, on this node if that has the type. The actor is collected once nothing
   * else can reach it and nobody has asked for the key for <code>keyLinger</code>. A successor starts
   * only after its predecessor's <code>stop()</code> has completed.
   * @param type a name that some node has given to {@link io.drl.vertx.rxjava3.ActorSystem#registerActorType}
   * @param key tells the actors of that type apart; at most 1,000,000 bytes as UTF-8
   * @return a new reference; fails like an ask, or if no node has the type. A key that has no actor waits while any member is silent.
   */
  public <M> io.reactivex.rxjava3.core.Single<io.drl.vertx.rxjava3.ActorRef<M>> getOrSpawn(java.lang.String type, java.lang.String key) { 
    io.reactivex.rxjava3.core.Single<io.drl.vertx.rxjava3.ActorRef<M>> ret = rxGetOrSpawn(type, key);
    ret = ret.cache();
    ret.subscribe(io.vertx.rxjava3.SingleHelper.nullObserver());
    return ret;
  }

  /**
   * Gives the one live actor of a type and key in the cluster. If there is none it spawns one, with
   * the key as its argument, on this node if that has the type. The actor is collected once nothing
   * else can reach it and nobody has asked for the key for <code>keyLinger</code>. A successor starts
   * only after its predecessor's <code>stop()</code> has completed.
   * @param type a name that some node has given to {@link io.drl.vertx.rxjava3.ActorSystem#registerActorType}
   * @param key tells the actors of that type apart; at most 1,000,000 bytes as UTF-8
   * @return a new reference; fails like an ask, or if no node has the type. A key that has no actor waits while any member is silent.
   */
  public <M> io.reactivex.rxjava3.core.Single<io.drl.vertx.rxjava3.ActorRef<M>> rxGetOrSpawn(java.lang.String type, java.lang.String key) {
    return AsyncResultSingle.toSingle(() -> delegate.getOrSpawn(type, key), __value -> io.drl.vertx.rxjava3.ActorRef.newInstance((io.drl.vertx.ActorRef)__value, TypeArg.unknown()));
  }

  /**
   * Refers to a key. A message goes to the key's one actor in the cluster, which is started if
   * there is none. Messages from one sender to one key are handled at most once and in order, and
   * none fails when an actor stops or moves in good order.
   *
   * <p>The result is a value. It keeps nothing alive, equals any other for that type and key, and
   * works on any thread and in a message to any node. This call does no I/O.
   * @param type a name that some node gives to {@link io.drl.vertx.rxjava3.ActorSystem#registerKeyedType}
   * @param key at most 1,024 bytes as UTF-8
   * @return the reference
   */
  public <M> io.drl.vertx.rxjava3.ActorRef<M> keyRef(java.lang.String type, java.lang.String key) { 
    io.drl.vertx.rxjava3.ActorRef<M> ret = io.drl.vertx.rxjava3.ActorRef.newInstance((io.drl.vertx.ActorRef)delegate.keyRef(type, key), TypeArg.unknown());
    return ret;
  }

  /**
   * Tells whether a key has an actor now, on any node. This starts none, and counts as no use.
   * @param type a name that some node has given to {@link io.drl.vertx.rxjava3.ActorSystem#registerKeyedType}
   * @param key the key
   * @return the answer; fails like an ask
   */
  public io.reactivex.rxjava3.core.Single<java.lang.Boolean> isLive(java.lang.String type, java.lang.String key) { 
    io.reactivex.rxjava3.core.Single<java.lang.Boolean> ret = rxIsLive(type, key);
    ret = ret.cache();
    ret.subscribe(io.vertx.rxjava3.SingleHelper.nullObserver());
    return ret;
  }

  /**
   * Tells whether a key has an actor now, on any node. This starts none, and counts as no use.
   * @param type a name that some node has given to {@link io.drl.vertx.rxjava3.ActorSystem#registerKeyedType}
   * @param key the key
   * @return the answer; fails like an ask
   */
  public io.reactivex.rxjava3.core.Single<java.lang.Boolean> rxIsLive(java.lang.String type, java.lang.String key) {
    return AsyncResultSingle.toSingle(() -> delegate.isLive(type, key), __value -> __value);
  }

  /**
   * Lists the keys of a type that have an actor, on this node and on all that answer.
   * @param type a name that some node has given to {@link io.drl.vertx.rxjava3.ActorSystem#registerKeyedType}
   * @param limit how many at most, from 1
   * @return the keys, in no particular order; fails like an ask
   */
  public io.reactivex.rxjava3.core.Single<java.util.List<java.lang.String>> liveKeys(java.lang.String type, int limit) { 
    io.reactivex.rxjava3.core.Single<java.util.List<java.lang.String>> ret = rxLiveKeys(type, limit);
    ret = ret.cache();
    ret.subscribe(io.vertx.rxjava3.SingleHelper.nullObserver());
    return ret;
  }

  /**
   * Lists the keys of a type that have an actor, on this node and on all that answer.
   * @param type a name that some node has given to {@link io.drl.vertx.rxjava3.ActorSystem#registerKeyedType}
   * @param limit how many at most, from 1
   * @return the keys, in no particular order; fails like an ask
   */
  public io.reactivex.rxjava3.core.Single<java.util.List<java.lang.String>> rxLiveKeys(java.lang.String type, int limit) {
    return AsyncResultSingle.toSingle(() -> delegate.liveKeys(type, limit), __value -> __value);
  }

  /**
   * Lists this node's actors that have the most messages waiting.
   * @param limit how many at most
   * @return objects with <code>address</code>, <code>type</code> and <code>waiting</code>, the longest first
   */
  public io.reactivex.rxjava3.core.Single<java.util.List<io.vertx.core.json.JsonObject>> longestMailboxes(int limit) { 
    io.reactivex.rxjava3.core.Single<java.util.List<io.vertx.core.json.JsonObject>> ret = rxLongestMailboxes(limit);
    ret = ret.cache();
    ret.subscribe(io.vertx.rxjava3.SingleHelper.nullObserver());
    return ret;
  }

  /**
   * Lists this node's actors that have the most messages waiting.
   * @param limit how many at most
   * @return objects with <code>address</code>, <code>type</code> and <code>waiting</code>, the longest first
   */
  public io.reactivex.rxjava3.core.Single<java.util.List<io.vertx.core.json.JsonObject>> rxLongestMailboxes(int limit) {
    return AsyncResultSingle.toSingle(() -> delegate.longestMailboxes(limit), __value -> __value);
  }

  /**
   * Deploys an actor on a named node, which may be this one. It waits for a node that has yet to
   * join: 3 seconds, or 21 while the cluster has members that do not answer.
   * @param node the node's {@link io.drl.vertx.rxjava3.ActorSystem#nodeName}
   * @param type a name that the node has given to {@link io.drl.vertx.rxjava3.ActorSystem#registerActorType}
   * @param argument treated like a message, so its references may be released after the call
   * @return a new reference; fails like an ask, or if the node or the type is unknown
   */
  public <M, A> io.reactivex.rxjava3.core.Single<io.drl.vertx.rxjava3.ActorRef<M>> spawnOn(java.lang.String node, java.lang.String type, A argument) { 
    io.reactivex.rxjava3.core.Single<io.drl.vertx.rxjava3.ActorRef<M>> ret = rxSpawnOn(node, type, argument);
    ret = ret.cache();
    ret.subscribe(io.vertx.rxjava3.SingleHelper.nullObserver());
    return ret;
  }

  /**
   * Deploys an actor on a named node, which may be this one. It waits for a node that has yet to
   * join: 3 seconds, or 21 while the cluster has members that do not answer.
   * @param node the node's {@link io.drl.vertx.rxjava3.ActorSystem#nodeName}
   * @param type a name that the node has given to {@link io.drl.vertx.rxjava3.ActorSystem#registerActorType}
   * @param argument treated like a message, so its references may be released after the call
   * @return a new reference; fails like an ask, or if the node or the type is unknown
   */
  public <M, A> io.reactivex.rxjava3.core.Single<io.drl.vertx.rxjava3.ActorRef<M>> rxSpawnOn(java.lang.String node, java.lang.String type, A argument) {
    return AsyncResultSingle.toSingle(() -> delegate.spawnOn(node, type, argument), __value -> io.drl.vertx.rxjava3.ActorRef.newInstance((io.drl.vertx.ActorRef)__value, TypeArg.unknown()));
  }

  /**
   * Like {@link io.drl.vertx.rxjava3.ActorSystem#spawnOn}, on each node in turn that answers and has the type, this one included.
   * @param type a name that some node has given to {@link io.drl.vertx.rxjava3.ActorSystem#registerActorType}
   * @param argument treated like a message
   * @return a new reference; fails like an ask, or if no node has the type
   */
  public <M, A> io.reactivex.rxjava3.core.Single<io.drl.vertx.rxjava3.ActorRef<M>> spawnAnywhere(java.lang.String type, A argument) { 
    io.reactivex.rxjava3.core.Single<io.drl.vertx.rxjava3.ActorRef<M>> ret = rxSpawnAnywhere(type, argument);
    ret = ret.cache();
    ret.subscribe(io.vertx.rxjava3.SingleHelper.nullObserver());
    return ret;
  }

  /**
   * Like {@link io.drl.vertx.rxjava3.ActorSystem#spawnOn}, on each node in turn that answers and has the type, this one included.
   * @param type a name that some node has given to {@link io.drl.vertx.rxjava3.ActorSystem#registerActorType}
   * @param argument treated like a message
   * @return a new reference; fails like an ask, or if no node has the type
   */
  public <M, A> io.reactivex.rxjava3.core.Single<io.drl.vertx.rxjava3.ActorRef<M>> rxSpawnAnywhere(java.lang.String type, A argument) {
    return AsyncResultSingle.toSingle(() -> delegate.spawnAnywhere(type, argument), __value -> io.drl.vertx.rxjava3.ActorRef.newInstance((io.drl.vertx.ActorRef)__value, TypeArg.unknown()));
  }

  /**
   * Names this node.
   * @return the option <code>nodeName</code>, or else a name that is new each time a system opens
   */
  public java.lang.String nodeName() { 
    java.lang.String ret = delegate.nodeName();
    return ret;
  }

  /**
   * Lists the nodes that have joined and are not lost. Without a cluster there is only this one.
   * @return their names in order, once the nodes that were running when this one opened have answered or had two heartbeats to do so
   */
  public io.reactivex.rxjava3.core.Single<java.util.List<java.lang.String>> nodes() { 
    io.reactivex.rxjava3.core.Single<java.util.List<java.lang.String>> ret = rxNodes();
    ret = ret.cache();
    ret.subscribe(io.vertx.rxjava3.SingleHelper.nullObserver());
    return ret;
  }

  /**
   * Lists the nodes that have joined and are not lost. Without a cluster there is only this one.
   * @return their names in order, once the nodes that were running when this one opened have answered or had two heartbeats to do so
   */
  public io.reactivex.rxjava3.core.Single<java.util.List<java.lang.String>> rxNodes() {
    return AsyncResultSingle.toSingle(() -> delegate.nodes(), __value -> __value);
  }

  /**
   * Counts a node as lost now, on every node, without waiting for <code>nodeLossGrace</code>. This is
   * safe even if it still runs, but it then has to open a new system to rejoin.
   * @param node its name
   * @return completes when this node takes nothing more from it; fails if no other node has the name, or if the one that has it answers and may have replaced the one that is meant
   */
  public io.reactivex.rxjava3.core.Completable declareLost(java.lang.String node) { 
    io.reactivex.rxjava3.core.Completable ret = rxDeclareLost(node);
    ret = ret.cache();
    ret.subscribe(io.vertx.rxjava3.CompletableHelper.nullObserver());
    return ret;
  }

  /**
   * Counts a node as lost now, on every node, without waiting for <code>nodeLossGrace</code>. This is
   * safe even if it still runs, but it then has to open a new system to rejoin.
   * @param node its name
   * @return completes when this node takes nothing more from it; fails if no other node has the name, or if the one that has it answers and may have replaced the one that is meant
   */
  public io.reactivex.rxjava3.core.Completable rxDeclareLost(java.lang.String node) {
    return AsyncResultCompletable.toCompletable(() -> delegate.declareLost(node));
  }

  /**
   * Reports each node that closes or is lost, and also if the others put this one out.
   * @return a new stream, which listens while it has a handler
   */
  public io.vertx.rxjava3.core.streams.ReadStream<io.drl.vertx.NodeLoss> nodeLosses() { 
    io.vertx.rxjava3.core.streams.ReadStream<io.drl.vertx.NodeLoss> ret = io.vertx.rxjava3.core.streams.ReadStream.newInstance((io.vertx.core.streams.ReadStream)delegate.nodeLosses(), TypeArg.unknown());
    return ret;
  }

  /**
   * Runs a JVM collection, snapshots and detection until nothing more stops on this node. It is for
   * tests and diagnosis: garbage is collected without it. While actors stay busy, it gives up after
   * a second in which their number reaches no new low.
   * @return completes when it is done
   */
  public io.reactivex.rxjava3.core.Completable collectNow() { 
    io.reactivex.rxjava3.core.Completable ret = rxCollectNow();
    ret = ret.cache();
    ret.subscribe(io.vertx.rxjava3.CompletableHelper.nullObserver());
    return ret;
  }

  /**
   * Runs a JVM collection, snapshots and detection until nothing more stops on this node. It is for
   * tests and diagnosis: garbage is collected without it. While actors stay busy, it gives up after
   * a second in which their number reaches no new low.
   * @return completes when it is done
   */
  public io.reactivex.rxjava3.core.Completable rxCollectNow() {
    return AsyncResultCompletable.toCompletable(() -> delegate.collectNow());
  }

  /**
   * Counts what the system holds and has done.
   * @return the numbers as they are now, read without pausing anything
   */
  public io.drl.vertx.DrlStatistics statistics() { 
    io.drl.vertx.DrlStatistics ret = delegate.statistics();
    return ret;
  }

  /**
   * Explains why an actor is alive, following its owners to other nodes. Looking wakes no actor and
   * keeps none alive, not even a calling one. The actors run on meanwhile, so the answer may be out
   * of date.
   * @param addressOrType an address on any node, that of a key reference, or the full or simple name of a class, which stands for one of its oldest live actors on this node
   * @return the keeper and the path from it; fails if no live actor here is of that class
   */
  public io.reactivex.rxjava3.core.Single<io.drl.vertx.KeepAlive> whyAlive(java.lang.String addressOrType) { 
    io.reactivex.rxjava3.core.Single<io.drl.vertx.KeepAlive> ret = rxWhyAlive(addressOrType);
    ret = ret.cache();
    ret.subscribe(io.vertx.rxjava3.SingleHelper.nullObserver());
    return ret;
  }

  /**
   * Explains why an actor is alive, following its owners to other nodes. Looking wakes no actor and
   * keeps none alive, not even a calling one. The actors run on meanwhile, so the answer may be out
   * of date.
   * @param addressOrType an address on any node, that of a key reference, or the full or simple name of a class, which stands for one of its oldest live actors on this node
   * @return the keeper and the path from it; fails if no live actor here is of that class
   */
  public io.reactivex.rxjava3.core.Single<io.drl.vertx.KeepAlive> rxWhyAlive(java.lang.String addressOrType) {
    return AsyncResultSingle.toSingle(() -> delegate.whyAlive(addressOrType), __value -> __value);
  }

  /**
   * Lists the live actors of one class on this node.
   * @param type the full or simple name of the class
   * @param limit how many at most, from 1 to 100,000
   * @return their addresses, roughly the oldest first
   */
  public io.reactivex.rxjava3.core.Single<java.util.List<java.lang.String>> liveActors(java.lang.String type, int limit) { 
    io.reactivex.rxjava3.core.Single<java.util.List<java.lang.String>> ret = rxLiveActors(type, limit);
    ret = ret.cache();
    ret.subscribe(io.vertx.rxjava3.SingleHelper.nullObserver());
    return ret;
  }

  /**
   * Lists the live actors of one class on this node.
   * @param type the full or simple name of the class
   * @param limit how many at most, from 1 to 100,000
   * @return their addresses, roughly the oldest first
   */
  public io.reactivex.rxjava3.core.Single<java.util.List<java.lang.String>> rxLiveActors(java.lang.String type, int limit) {
    return AsyncResultSingle.toSingle(() -> delegate.liveActors(type, limit), __value -> __value);
  }

  /**
   * Copies the graph of this node's actors, roughly the oldest first, and then of what they are
   * linked to.
   * @param limit how many actors at most, from 1 to 100,000
   * @return the graph
   */
  public io.reactivex.rxjava3.core.Single<io.drl.vertx.ActorGraph> graph(int limit) { 
    io.reactivex.rxjava3.core.Single<io.drl.vertx.ActorGraph> ret = rxGraph(limit);
    ret = ret.cache();
    ret.subscribe(io.vertx.rxjava3.SingleHelper.nullObserver());
    return ret;
  }

  /**
   * Copies the graph of this node's actors, roughly the oldest first, and then of what they are
   * linked to.
   * @param limit how many actors at most, from 1 to 100,000
   * @return the graph
   */
  public io.reactivex.rxjava3.core.Single<io.drl.vertx.ActorGraph> rxGraph(int limit) {
    return AsyncResultSingle.toSingle(() -> delegate.graph(limit), __value -> __value);
  }

  /**
   * Copies the graph around one actor, nearest first, along references in both directions and
   * across nodes.
   * @param addressOrType the actor, as for {@link io.drl.vertx.rxjava3.ActorSystem#whyAlive}
   * @param limit how many actors at most, from 1 to 100,000
   * @return the graph, which begins with that actor, and is empty if it has stopped
   */
  public io.reactivex.rxjava3.core.Single<io.drl.vertx.ActorGraph> graphAround(java.lang.String addressOrType, int limit) { 
    io.reactivex.rxjava3.core.Single<io.drl.vertx.ActorGraph> ret = rxGraphAround(addressOrType, limit);
    ret = ret.cache();
    ret.subscribe(io.vertx.rxjava3.SingleHelper.nullObserver());
    return ret;
  }

  /**
   * Copies the graph around one actor, nearest first, along references in both directions and
   * across nodes.
   * @param addressOrType the actor, as for {@link io.drl.vertx.rxjava3.ActorSystem#whyAlive}
   * @param limit how many actors at most, from 1 to 100,000
   * @return the graph, which begins with that actor, and is empty if it has stopped
   */
  public io.reactivex.rxjava3.core.Single<io.drl.vertx.ActorGraph> rxGraphAround(java.lang.String addressOrType, int limit) {
    return AsyncResultSingle.toSingle(() -> delegate.graphAround(addressOrType, limit), __value -> __value);
  }

  /**
   * Reports the messages on this node that no actor handled.
   * @return a new stream, which listens while it has a handler
   */
  public io.vertx.rxjava3.core.streams.ReadStream<io.drl.vertx.DeadLetter> deadLetters() { 
    io.vertx.rxjava3.core.streams.ReadStream<io.drl.vertx.DeadLetter> ret = io.vertx.rxjava3.core.streams.ReadStream.newInstance((io.vertx.core.streams.ReadStream)delegate.deadLetters(), TypeArg.unknown());
    return ret;
  }

  /**
   * Reports each actor on this node that stops.
   * @return a new stream, which listens while it has a handler
   */
  public io.vertx.rxjava3.core.streams.ReadStream<io.drl.vertx.ActorStop> stops() { 
    io.vertx.rxjava3.core.streams.ReadStream<io.drl.vertx.ActorStop> ret = io.vertx.rxjava3.core.streams.ReadStream.newInstance((io.vertx.core.streams.ReadStream)delegate.stops(), TypeArg.unknown());
    return ret;
  }

  /**
   * Stops every actor on this node with , from the outside in. Roots stop
   * first, with the system fully working. Then accepted messages are handled, the keys of keyed
   * types move to other nodes, the actors without a name stop, and then the named ones. What the
   * roots opened closes next, and links to other nodes last. Each actor has its own <code>stopTimeout</code>, and a bounded number stop at once.
   * @return completes when a new system can be opened
   */
  public io.reactivex.rxjava3.core.Completable close() { 
    io.reactivex.rxjava3.core.Completable ret = rxClose();
    ret = ret.cache();
    ret.subscribe(io.vertx.rxjava3.CompletableHelper.nullObserver());
    return ret;
  }

  /**
   * Stops every actor on this node with , from the outside in. Roots stop
   * first, with the system fully working. Then accepted messages are handled, the keys of keyed
   * types move to other nodes, the actors without a name stop, and then the named ones. What the
   * roots opened closes next, and links to other nodes last. Each actor has its own <code>stopTimeout</code>, and a bounded number stop at once.
   * @return completes when a new system can be opened
   */
  public io.reactivex.rxjava3.core.Completable rxClose() {
    return AsyncResultCompletable.toCompletable(() -> delegate.close());
  }

  /**
   * Deploys an actor, which is undeployed once it can never get another message.
   * @param factory makes the verticle, on the calling thread; it must capture no actor's references
   * @return a reference that can be used at once
   */
  public <M> io.drl.vertx.rxjava3.ActorRef<M> spawn(java.util.function.Supplier<io.drl.vertx.ActorVerticle<M>> factory) { 
    io.drl.vertx.rxjava3.ActorRef<M> ret = io.drl.vertx.rxjava3.ActorRef.newInstance((io.drl.vertx.ActorRef)delegate.spawn(factory), TypeArg.unknown());
    return ret;
  }

  /**
   * Deploys an actor that starts with an argument, in which it gets its own copy of each reference.
   * @param factory makes the verticle, on the calling thread
   * @param argument treated like a message
   * @return a reference that can be used at once
   */
  public <M, A> io.drl.vertx.rxjava3.ActorRef<M> spawn(java.util.function.Function<A,io.drl.vertx.ActorVerticle<M>> factory, A argument) { 
    io.drl.vertx.rxjava3.ActorRef<M> ret = io.drl.vertx.rxjava3.ActorRef.newInstance((io.drl.vertx.ActorRef)delegate.spawn(factory, argument), TypeArg.unknown());
    return ret;
  }

  /**
   * Like {@link io.drl.vertx.rxjava3.ActorSystem#spawn}, with options.
   * @param options placement, threading model and config
   * @param factory makes the verticle, on the calling thread
   * @return a reference that can be used at once
   */
  public <M> io.drl.vertx.rxjava3.ActorRef<M> spawn(io.drl.vertx.SpawnOptions options, java.util.function.Supplier<io.drl.vertx.ActorVerticle<M>> factory) { 
    io.drl.vertx.rxjava3.ActorRef<M> ret = io.drl.vertx.rxjava3.ActorRef.newInstance((io.drl.vertx.ActorRef)delegate.spawn(options, factory), TypeArg.unknown());
    return ret;
  }

  /**
   * Like {@link io.drl.vertx.rxjava3.ActorSystem#spawn}, with options.
   * @param options placement, threading model and config
   * @param factory makes the verticle, on the calling thread
   * @param argument treated like a message
   * @return a reference that can be used at once
   */
  public <M, A> io.drl.vertx.rxjava3.ActorRef<M> spawn(io.drl.vertx.SpawnOptions options, java.util.function.Function<A,io.drl.vertx.ActorVerticle<M>> factory, A argument) { 
    io.drl.vertx.rxjava3.ActorRef<M> ret = io.drl.vertx.rxjava3.ActorRef.newInstance((io.drl.vertx.ActorRef)delegate.spawn(options, factory, argument), TypeArg.unknown());
    return ret;
  }

  /**
   * Lets a type and its subtypes cross the network in a format of your own, as a message or inside
   * one. Its values cannot hold references. Call it on every node.
   * @param type the type
   * @param codec writes and reads it; it need not be registered on the event bus
   * @return this system
   */
  public <M> io.drl.vertx.rxjava3.ActorSystem registerMessageType(java.lang.Class<M> type, io.vertx.core.eventbus.MessageCodec<M,?> codec) { 
    delegate.registerMessageType(io.vertx.lang.rxjava3.Helper.unwrap(type), codec);
    return this;
  }

  /**
   * Lets any node spawn a type of actor on this one. Register its message and argument types first.
   * @param type the name to spawn it by; a second call replaces the factory
   * @param factory makes the verticle from the spawn argument, on an event loop
   * @return this system
   */
  public <M, A> io.drl.vertx.rxjava3.ActorSystem registerActorType(java.lang.String type, java.util.function.Function<A,io.drl.vertx.ActorVerticle<M>> factory) { 
    delegate.registerActorType(type, factory);
    return this;
  }

  /**
   * Like {@link io.drl.vertx.rxjava3.ActorSystem#registerActorType}, with the options for each actor of the type.
   * @param type the name to spawn it by; a second call replaces the factory and the options
   * @param options threading model, failure policy and so on, which are copied
   * @param factory makes the verticle from the spawn argument, on an event loop
   * @return this system
   */
  public <M, A> io.drl.vertx.rxjava3.ActorSystem registerActorType(java.lang.String type, io.drl.vertx.SpawnOptions options, java.util.function.Function<A,io.drl.vertx.ActorVerticle<M>> factory) { 
    delegate.registerActorType(type, options, factory);
    return this;
  }

  /**
   * Has this node take its share of the keys of a type, whose actors are reached with {@link io.drl.vertx.rxjava3.ActorSystem#keyRef}. Register its message types first.
   * @param type its name; a second call replaces the factory and the options
   * @param options how long its actors stay, and how they run; they are copied
   * @param factory makes the verticle for a key, on an event loop
   * @return this system
   */
  public <M> io.drl.vertx.rxjava3.ActorSystem registerKeyedType(java.lang.String type, io.drl.vertx.KeyOptions options, java.util.function.Function<java.lang.String,io.drl.vertx.ActorVerticle<M>> factory) { 
    delegate.registerKeyedType(type, options, factory);
    return this;
  }

  public static ActorSystem newInstance(io.drl.vertx.ActorSystem arg) {
    return arg != null ? new ActorSystem(arg) : null;
  }

}
