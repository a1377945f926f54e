package io.drl.vertx.benchmarks.harness;

/** A garbage collector of the JVM. */
public enum Collector {
  G1("G1", "-XX:+UseG1GC"),
  ZGC("ZGC", "-XX:+UseZGC"),
  SERIAL("Serial", "-XX:+UseSerialGC");

  private final String label;
  private final String flag;

  Collector(String label, String flag) {
    this.label = label;
    this.flag = flag;
  }

  public String label() {
    return label;
  }

  String flag() {
    return flag;
  }
}
