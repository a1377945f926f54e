package io.drl.vertx;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaFieldAccess;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.drl.vertx.impl.life.Life;
import io.drl.vertx.impl.protocol.Copy;
import io.drl.vertx.impl.protocol.KnowledgeSet;
import io.drl.vertx.impl.protocol.Party;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/**
 * Keeps the layers apart, the state machines runnable by the simulator, and Vert.x internals in one
 * place.
 */
class ArchitectureTest {
  private static final String[] STATE_MACHINES = {
    "io.drl.vertx.impl.sharding..",
    "io.drl.vertx.impl.directory..",
    "io.drl.vertx.impl.cluster..",
    "io.drl.vertx.impl.trial..",
    "io.drl.vertx.impl.detection..",
    "io.drl.vertx.impl.life..",
    "io.drl.vertx.impl.protocol..",
    "io.drl.vertx.impl.time.."
  };

  /** Top to bottom. Each uses only those after it. */
  private static final List<String> LAYERS =
      List.of(
          "system",
          "services",
          "keys",
          "inspection",
          "remote",
          "collector",
          "actor",
          "stream",
          "boundary",
          "verticle",
          "loop",
          "tracing",
          "cleaner",
          "pacer",
          "monitoring",
          "rx",
          "host",
          "payload",
          "message",
          "sharding",
          "directory",
          "cluster",
          "trial",
          "detection",
          "life",
          "protocol",
          "time",
          "config");

  private static final String IMPL = "io.drl.vertx.impl.";
  private static final Set<String> CLOCKS = Set.of("nanoTime", "currentTimeMillis", "now");
  private static final JavaClasses SHIPPED =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("io.drl.vertx");

  /** A future with no context has no thread, and {@code directory} waits for answers with them. */
  @Test
  void stateMachinesUseNoVertxButItsFutures() {
    noClasses()
        .that()
        .resideInAnyPackage(STATE_MACHINES)
        .should()
        .dependOnClassesThat()
        .haveNameMatching(
            "io\\.(netty|vertx)\\.(?!core\\.(Future|CompositeFuture|Promise|AsyncResult|Handler|Completable)$).*")
        .orShould()
        .dependOnClassesThat(
            resideInAPackage(IMPL + ".").and(resideOutsideOfPackages(STATE_MACHINES)))
        .check(SHIPPED);
  }

  /** The API's classes are no layer, so the other rule would not see a way up through them. */
  @Test
  void onlyTheRuntimeOfActorsKnowsTheVerticleThatOpensASystem() {
    noClasses()
        .that()
        .resideInAnyPackage(
            LAYERS.subList(LAYERS.indexOf("loop"), LAYERS.size()).stream()
                .map(layer -> IMPL + layer + "..")
                .toArray(String[]::new))
        .should()
        .dependOnClassesThat()
        .belongToAnyOf(ActorVerticle.class, ActorSystem.class)
        .check(SHIPPED);
    noClasses()
        .that()
        .belongToAnyOf(ActorVerticle.class)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(IMPL + "services..", IMPL + "actor..")
        .check(SHIPPED);
  }

  @Test
  void eachLayerUsesOnlyThoseBelowIt() {
    assertThat(packages()).containsExactlyInAnyOrderElementsOf(LAYERS);
    for (int i = 1; i < LAYERS.size(); i++) {
      noClasses()
          .that()
          .resideInAPackage(IMPL + LAYERS.get(i) + "..")
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(
              LAYERS.subList(0, i).stream()
                  .map(above -> IMPL + above + "..")
                  .toArray(String[]::new))
          .check(SHIPPED);
    }
    slices().matching(IMPL + "(*)..").should().beFreeOfCycles().check(SHIPPED);
  }

  /**
   * They go through {@link Party} and {@link Copy}. The rules for deferring are package-private.
   */
  @Test
  void neitherTheRuntimeNorTheSimulatorCreatesOrCountsRefobsItself() {
    Set<String> rules =
        Set.of(
            "self",
            "spawn",
            "create",
            "send",
            "activate",
            "receive",
            "releaseCopies",
            "releaseAll");
    DescribedPredicate<JavaAccess<?>> rule =
        DescribedPredicate.describe(
            "a rule of KnowledgeSet is applied",
            access ->
                access.getTargetOwner().isEquivalentTo(KnowledgeSet.class)
                    && rules.contains(access.getName()));
    for (JavaClasses classes :
        List.of(SHIPPED, new ClassFileImporter().importPackages("io.drl.vertx.sim"))) {
      noClasses()
          .that()
          .resideOutsideOfPackage(IMPL + "protocol..")
          .should()
          .accessTargetWhere(rule)
          .check(classes);
    }
  }

  @Test
  void aCopysStateAndAnActorsPhaseEachHaveOneWriter() {
    assertThat(writersOf(Copy.class, "state")).containsExactly("enter");
    assertThat(writersOf(Life.class, "phase")).containsExactly("enter");
    assertThat(writersOf(Party.class, "idle"))
        .containsExactlyInAnyOrder("goIdle", "receive", "receiveThroughWeakPin");
  }

  private static Set<String> writersOf(Class<?> type, String field) {
    return SHIPPED.get(type).getField(field).getAccessesToSelf().stream()
        .filter(access -> access.getAccessType() == JavaFieldAccess.AccessType.SET)
        .map(access -> access.getOrigin().getName())
        .collect(Collectors.toSet());
  }

  @Test
  void theTestsRunWithAssertionsOn() {
    assertThat(KnowledgeSet.class.desiredAssertionStatus()).isTrue();
  }

  private static Set<String> packages() {
    return SHIPPED.stream()
        .map(type -> type.getPackageName())
        .filter(name -> name.startsWith(IMPL))
        .map(name -> name.substring(IMPL.length()))
        .collect(Collectors.toSet());
  }

  @Test
  void stateMachinesUseNoThreads() {
    noClasses()
        .that()
        .resideInAnyPackage(STATE_MACHINES)
        .should()
        .dependOnClassesThat()
        .haveNameMatching(
            "java\\.lang\\.Thread.*|java\\.util\\.Timer.*|java\\.util\\.concurrent\\.(?!TimeUnit|TimeoutException).*")
        .check(SHIPPED);
  }

  @Test
  void stateMachinesReadNoClock() {
    DescribedPredicate<JavaAccess<?>> clock =
        DescribedPredicate.describe(
            "a clock is read",
            access ->
                access.getTargetOwner().getName().startsWith("java.")
                    && CLOCKS.contains(access.getName()));
    noClasses()
        .that()
        .resideInAnyPackage(STATE_MACHINES)
        .should()
        .accessTargetWhere(clock)
        .orShould()
        .dependOnClassesThat()
        .haveNameMatching("java\\.time\\.(Clock|InstantSource)")
        .check(SHIPPED);
  }

  @Test
  void onlyTheHostUsesVertxInternals() {
    noClasses()
        .that()
        .resideOutsideOfPackage("io.drl.vertx.impl.host..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("io.vertx.core..internal..", "io.vertx.core..impl..")
        .check(SHIPPED);
  }
}
