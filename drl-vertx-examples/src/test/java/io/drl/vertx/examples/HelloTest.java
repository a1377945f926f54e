package io.drl.vertx.examples;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class HelloTest {
  @Test
  void greetsIsCollectedAndExits() throws Exception {
    try (Program hello = new Program(Hello.class)) {
      assertThat(hello.lineWith("Hello")).isEqualTo("Hello, Ada");
      assertThat(hello.lineWith("")).isEqualTo("COLLECTED");
      assertThat(hello.exitCode()).isZero();
    }
  }
}
