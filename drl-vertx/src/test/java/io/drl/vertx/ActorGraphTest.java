package io.drl.vertx;

import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.json.JsonObject;
import java.lang.ref.Reference;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The export of the actor graph. */
class ActorGraphTest extends OneInstance {

  @Test
  void holdsEveryActorAndReferenceAndKeepsNoneAlive() {
    ActorRef<Object> one = system.spawn(SPREAD, ScriptedActor::new);
    ActorRef<Object> two = system.spawn(SPREAD, ScriptedActor::holding, List.of(one, one));
    ActorRef<Object> apart = system.spawn(SPREAD, ScriptedActor::new);
    one.tell(two);
    two.release();
    await(system.collectNow());

    ActorGraph all = await(system.graph(100));
    ActorGraph near = await(system.graphAround(two.address(), 100));

    String outside = values(near, "actors", "address").get(2);
    assertThat(values(near, "actors", "address"))
        .containsExactly(two.address(), one.address(), outside);
    assertThat(values(near, "actors", "keeper")).containsExactly(null, null, "OUTSIDE_REFERENCE");
    assertThat(all.isComplete()).isTrue();
    assertThat(all.toJson().getJsonArray("references"))
        .containsExactlyInAnyOrder(
            link(one.address(), two.address()),
            link(two.address(), one.address()),
            link(outside, one.address()),
            link(outside, apart.address()));
    assertThat(all.toDot()).contains("\"%s\" -> \"%s\";".formatted(one.address(), two.address()));

    one.release();
    apart.release();
    untilLive(0);
    assertThat(values(await(system.graphAround(one.address(), 5)), "actors", "address")).isEmpty();
    Reference.reachabilityFence(all);
  }

  @Test
  void staysWithinItsLimitAroundAHub() {
    ActorRef<Object> hub = system.spawn(ScriptedActor::new);
    for (int i = 0; i < 5_000; i++) {
      ActorRef<Object> spoke = system.spawn(SPREAD, ScriptedActor::new);
      hub.tell(spoke);
      spoke.release();
    }
    await(system.collectNow());

    ActorGraph graph = await(system.graphAround(hub.address(), 30));

    assertThat(graph.isComplete()).isFalse();
    assertThat(values(graph, "actors", "address")).hasSize(30).startsWith(hub.address());
    assertThat(values(graph, "references", "to")).hasSize(29);
    assertThat(await(system.graph(30)).isComplete()).isFalse();
    assertThat(values(await(system.graph(6_000)), "references", "to")).hasSize(5_001);
    Reference.reachabilityFence(hub);
  }

  @Test
  void dotEscapesWhatUsersWrote() {
    ActorRef<Object> actor = system.spawn(ScriptedActor::new);
    actor.tell(
        ScriptedActor.script(me -> me.vertx.eventBus().consumer("a\"];\n\\N&lt;\r", any -> {})));
    await(actor.ask(ScriptedActor.Ping::new));

    String dot = await(system.graph(1)).toDot();

    assertThat(dot).contains("'a\\\"];\\n\\\\N&amp;lt; '").hasLineCount(4);
  }

  private static JsonObject link(String from, String to) {
    return JsonObject.of("from", from, "to", to);
  }

  private static List<String> values(ActorGraph graph, String list, String key) {
    return graph.toJson().getJsonArray(list).stream()
        .map(each -> ((JsonObject) each).getString(key))
        .toList();
  }
}
