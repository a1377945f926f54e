package io.drl.vertx;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Keeps the state machines runnable by the simulator, and Vert.x internals in one place. */
class ArchitectureTest {
  private static final String[] STATE_MACHINES = {
    "io.drl.vertx.impl.protocol..", "io.drl.vertx.impl.detection..", "io.drl.vertx.impl.cluster.."
  };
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
        .resideInAnyPackage(
            "io.vertx..", "io.netty..", "io.drl.vertx.impl.runtime..", "io.drl.vertx.impl.host..")
        .check(SHIPPED);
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
