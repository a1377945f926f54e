package io.drl.vertx.impl.host;

import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatNoException;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Which version strings are refused. {@code .ci/consumer/run} tries real old versions. */
class VertxVersionTest {
  @ParameterizedTest
  @ValueSource(strings = {"4.5.20", "5.0.0.CR1", "5.1.12"})
  void olderVersionsAreRefused(String version) {
    assertThatIllegalStateException()
        .isThrownBy(() -> VertxVersion.require(version))
        .withMessageContainingAll(version, "5.2");
  }

  @ParameterizedTest
  @ValueSource(strings = {"5.2.0", "5.10.1", "6.0.0-SNAPSHOT", ""})
  void laterAndUnreadableVersionsAreLeftToTheProbe(String version) {
    assertThatNoException().isThrownBy(() -> VertxVersion.require(version));
  }
}
