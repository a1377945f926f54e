package io.drl.vertx.impl.services;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.impl.actor.ActorCell;
import io.drl.vertx.impl.actor.ActorLoop;
import io.drl.vertx.impl.actor.KeyRef;
import io.drl.vertx.impl.actor.KeyedActor;
import io.drl.vertx.impl.actor.Node;
import io.drl.vertx.impl.directory.Key;
import io.drl.vertx.impl.inspection.Match;
import io.drl.vertx.impl.keys.KeyTable;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Finds this node's actors by a name, a key, a number or a class. It makes no reference, spawns
 * nothing and renews no key. Owned by the {@link SystemActor}.
 */
final class NodeSearch {
  /** The end of an address, alone or as in the label "Game #2048 · timer". */
  private static final Pattern NUMBER = Pattern.compile("(?:^(?=\\d+$)|#)(\\d{1,18})(?!\\d)");

  private final Node node;
  private final NameRegistry names;
  private final ActorFactories factories;
  private final KeyTable keys;

  NodeSearch(Node node, NameRegistry names, ActorFactories factories, KeyTable keys) {
    this.node = node;
    this.names = names;
    this.factories = factories;
    this.keys = keys;
  }

  Future<List<Match>> find(String text) {
    Queue<Match> found = new ConcurrentLinkedQueue<>();
    Address named = names.holderOf(text);
    if (named != null) {
      found.add(match(named, "the name '" + text + "'", true));
    }
    for (String type : factories.types()) {
      String prefix = KeyRef.address(type, "");
      addKeyOfGetOrSpawn(new Key(type, text), found);
      if (text.startsWith(prefix)) {
        addKeyOfGetOrSpawn(new Key(type, text.substring(prefix.length())), found);
      }
    }
    return addNumber(text, found)
        .compose(added -> addClassesAndKeyRefs(text, found))
        .map(added -> List.copyOf(found));
  }

  private void addKeyOfGetOrSpawn(Key key, Queue<Match> found) {
    Address actor = keys.actorOf(key);
    if (actor != null) {
      found.add(match(actor, key.toString(), true));
    }
  }

  private Future<Void> addNumber(String text, Queue<Match> found) {
    Matcher number = NUMBER.matcher(text);
    if (!number.find()) {
      return Future.succeededFuture();
    }
    Address address = new Address(node.id, Long.parseLong(number.group(1)));
    ActorLoop loop = node.loops.of(address);
    Promise<Void> done = Promise.promise();
    loop.submit(
        () -> {
          if (loop.find(address) != null) {
            // Without its sign, a number is more likely a key, perhaps of another node.
            found.add(match(address, "the number #" + address.serial(), text.startsWith("#")));
          }
          done.complete();
        });
    return done.future();
  }

  /** A class stands for one of its oldest actors. */
  private Future<Void> addClassesAndKeyRefs(String text, Queue<Match> found) {
    Set<String> classes = node.types.namesLikeInAnyCase(text);
    if (classes.isEmpty() && !node.sharding.hasRegisteredTypes()) {
      return Future.succeededFuture();
    }
    Map<String, Address> oldest = new ConcurrentHashMap<>();
    return node.loops
        .forEachOwner(
            owner -> {
              if (owner instanceof ActorCell actor && !actor.type.hidden) {
                if (classes.contains(actor.type.name)) {
                  oldest.merge(
                      actor.type.name, actor.address(), (a, b) -> a.serial() < b.serial() ? a : b);
                }
                addKeyRef(text, actor, found);
              }
            })
        .andThen(
            scanned -> {
              Set<String> exact = node.types.namesLike(text);
              oldest.forEach(
                  (type, actor) ->
                      found.add(match(actor, "the class " + type, exact.contains(type))));
            });
  }

  private void addKeyRef(String text, ActorCell actor, Queue<Match> found) {
    KeyedActor keyed = actor.keyed();
    if (keyed != null
        && text.endsWith(keyed.key)
        && (text.equals(keyed.key) || text.equals(KeyRef.address(keyed.type(), keyed.key)))) {
      found.add(match(actor.address(), new Key(keyed.type(), keyed.key).toString(), true));
    }
  }

  private Match match(Address actor, String by, boolean exact) {
    return new Match(actor, node.name(), by, exact);
  }
}
