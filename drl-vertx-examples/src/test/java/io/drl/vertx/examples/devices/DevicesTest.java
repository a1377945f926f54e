package io.drl.vertx.examples.devices;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class DevicesTest {

  @Test
  void nothingIsLostOrLeftThroughARestart() throws Exception {
    ByteArrayOutputStream printed = new ByteArrayOutputStream();

    Devices.run(new PrintStream(printed, true, StandardCharsets.UTF_8));

    assertThat(printed.toString(StandardCharsets.UTF_8))
        .contains("Session=", "Node c restarts.", "All 3000 readings are stored");
  }
}
