package io.drl.vertx;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.drl.vertx.impl.actor.ActorCell;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/**
 * Keeps the layers apart, the state machines runnable by the simulator, and Vert.x internals in one
 * place.
 */
class ArchitectureTest {
  private static final String[] STATE_MACHINES = {
    "io.drl.vertx.impl.protocol..", "io.drl.vertx.impl.detection..", "io.drl.vertx.impl.cluster.."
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
          "cluster",
          "detection",
          "protocol",
          "config");

  private static final String IMPL = "io.drl.vertx.impl.";
  private static final Set<String> CLOCKS = Set.of("nanoTime", "currentTimeMillis", "now");
  private static final JavaClasses SHIPPED =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("io.drl.vertx");

  @Test
  void stateMachinesUseNoVertx() {
    noClasses()
        .that()
        .resideInAnyPackage(STATE_MACHINES)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("io.vertx..", "io.netty..")
        .orShould()
        .dependOnClassesThat(
            resideInAPackage(IMPL + ".").and(resideOutsideOfPackages(STATE_MACHINES)))
        .check(SHIPPED);
  }

  @Test
  void eachLayerUsesOnlyThoseBelowIt() {
    assertThat(topLevelClassesByPackage().keySet()).containsExactlyInAnyOrderElementsOf(LAYERS);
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

  @Test
  void noLayerHasMoreThanThirtyClasses() {
    assertThat(topLevelClassesByPackage())
        .allSatisfy((layer, classes) -> assertThat(classes).as(layer).isLessThanOrEqualTo(30));
  }

  @Test
  void onlyTheCellChangesAnActorsLifeCycle() {
    fields()
        .that()
        .areDeclaredIn(ActorCell.class)
        .and()
        .areNotFinal()
        .and()
        .doNotHaveName("snapshot")
        .should()
        .bePrivate()
        .check(SHIPPED);
  }

  private static Map<String, Long> topLevelClassesByPackage() {
    return SHIPPED.stream()
        .filter(type -> type.getPackageName().startsWith(IMPL) && type.isTopLevelClass())
        .filter(type -> !type.getSimpleName().equals("package-info"))
        .collect(
            Collectors.groupingBy(
                type -> type.getPackageName().substring(IMPL.length()), Collectors.counting()));
  }

  @Test
  void stateMachinesUseNoThreads() {
    noClasses()
        .that()
        .resideInAnyPackage(STATE_MACHINES)
        .should()
        .dependOnClassesThat()
        .haveNameMatching(
            "java\\.lang\\.Thread.*|java\\.util\\.Timer.*|java\\.util\\.concurrent\\.(?!TimeUnit).*")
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
