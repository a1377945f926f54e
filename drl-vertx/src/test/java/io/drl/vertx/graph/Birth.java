package io.drl.vertx.graph;

import io.drl.vertx.ActorRef;
import java.util.List;

/**
 * The spawn argument. A keyed actor has a key and no life, which it finds by its address.
 *
 * @param refs references that the new actor keeps
 */
record Birth(Life life, String key, Traits traits, long seed, List<ActorRef<Message>> refs) {}
