package io.drl.vertx.cluster;

import static io.drl.vertx.cluster.Waits.actor;
import static io.drl.vertx.cluster.Waits.failureOf;
import static io.drl.vertx.cluster.Waits.get;
import static io.drl.vertx.cluster.Waits.relay;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.cluster.CommandActor.Command;
import io.vertx.core.Vertx;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The cluster API on a Vert.x instance that is not clustered. */
class ClusterOfOneTest {
  private final Vertx vertx = Vertx.vertx();
  private final ActorSystem system = CommandActor.install(ActorSystem.of(vertx));

  @AfterEach
  void close() {
    get(vertx.close());
  }

  @Test
  void aClusterProgramRunsUnchanged() {
    assertThat(get(system.nodes())).containsExactly(system.nodeName());
    ActorRef<Command> first = get(system.spawnAnywhere(CommandActor.TYPE, List.of()));
    ActorRef<Command> second = actor(system, system.nodeName(), first);
    first.tell(new CommandActor.Keep(second));
    assertThat(relay(first, 3)).isEqualTo(system.nodeName());

    List.of(first, second).forEach(ActorRef::release);
    Waits.untilEmpty(system);
  }

  @Test
  void usageErrorsShowBeforeThereIsACluster() {
    assertThat(failureOf(system.spawnOn("other", CommandActor.TYPE, List.of())))
        .hasMessageContainingAll("'other'", "not clustered");
    assertThat(failureOf(system.spawnAnywhere("typo", ""))).hasMessageContaining("'typo'");
    assertThat(failureOf(system.declareLost(system.nodeName()))).hasMessageContaining("Close it");
    assertThatIllegalArgumentException().isThrownBy(() -> system.spawnAnywhere(" ", ""));
    assertThatIllegalArgumentException().isThrownBy(() -> system.registerMessageType(Thread.class));
  }
}
